import type { CallOptions, Filter, Loader } from '../../../core/src/index.js'
import type { WithArg } from '../../../core/src/internal.js'
import type { Lifecycle } from '../request/lifecycle.js'
import type { StoredError } from '../request/storedError.js'
import type { Patch, RequestOptions, RequestThunk } from '../request/types.js'
import type { RequestContext, StoreTypes } from '../store/contextTypes.js'

type Filters = Filter | readonly Filter[]

/** Options of `createMutation`. */
export interface MutationOptions<Arg, Data, Failure = StoredError> extends Pick<
  RequestOptions<Arg, Failure>,
  'key' | 'tags' | 'policies' | 'serializeError'
> {
  /** What a successful write makes stale. */
  invalidates?: Filters | ((result: Data, arg: Arg) => Filters)
  /** Patches to show while the write is under way. A failure removes them, and only them. */
  optimistic?: (arg: Arg) => readonly Patch[]
  /** Whether a call that equals the latest one joins it while it runs. The default is true. */
  dedupe?: boolean
}

/** What `createMutation` returns. */
export interface Mutation<Arg, Data, Failure = StoredError, Types = StoreTypes> extends Lifecycle<
  Arg,
  Data,
  Failure
> {
  /** Makes the thunk that sends the write, or joins it if it is the latest and still running. */
  (...args: WithArg<Arg, [options?: Omit<CallOptions, 'force'>]>): RequestThunk<Data, Types>
}

/** The type of `createMutation`. */
export interface CreateMutation<Types extends StoreTypes = StoreTypes> {
  <Result, Arg = void, Failure = StoredError>(
    typePrefix: string,
    loader: Loader<Arg, Result, RequestContext<Types>>,
    options?: MutationOptions<Arg, Awaited<Result>, Failure>,
  ): Mutation<Arg, Awaited<Result>, Failure, Types>
  /** The same function, with `getState`, `dispatch` and `extra` typed for your store. */
  readonly withTypes: <NewTypes extends StoreTypes>() => CreateMutation<NewTypes>
}
