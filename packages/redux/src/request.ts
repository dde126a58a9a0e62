import type { CallOptions } from '../../core/src/call.js'
import type { CallerPromise, Loader, WithArg } from '../../core/src/loader.js'
import type { Policy } from '../../core/src/policy.js'
import type { ActionMatcher, cancelRequests } from './actions.js'
import type { ExtraOf, RequestContext, StateOf, StoreTypes } from './context.js'
import type { RequestState } from './entries.js'
import type { AnyLifecycle, Lifecycle } from './lifecycle.js'
import type { Thunk } from './link.js'
import type { Tags } from './requestJob.js'
import type { InflightRoot } from './slice.js'
import type { StoredError } from './storedError.js'

/** Options of `createRequest`. Times are milliseconds. */
export interface RequestOptions<Arg, Failure = StoredError> {
  /** Returns the value to key by. By default that is the whole argument. */
  key?: (arg: Arg) => unknown
  /** Labels for filters. */
  tags?: Tags<Arg>
  /** How long a result answers calls without a new load. By default it always does. */
  staleTime?: number
  /** An action, such as navigation, that cancels this request's flights. */
  cancelOn?: ActionMatcher
  /** Wrap the loader, outermost first. */
  policies?: readonly Policy<Arg>[]
  /** Turns an error into the plain value that the store keeps. */
  serializeError?: (error: unknown) => Failure
}

/** Dispatching it gives the caller's promise of the data. */
export type RequestThunk<Data, Types> = (
  dispatch: unknown,
  getState: () => StateOf<Types>,
  extra: ExtraOf<Types>,
) => CallerPromise<Data>

/** What `createRequest` returns. */
export interface DeclaredRequest<
  Arg,
  Data,
  Failure = StoredError,
  Types = StoreTypes,
> extends Lifecycle<Arg, Data, Failure> {
  /** Makes the thunk that joins the key's flight, answers from the store, or starts a flight. */
  (...args: WithArg<Arg, [options?: CallOptions]>): RequestThunk<Data, Types>
  /** The key under which this argument is shared and stored. */
  readonly key: (...args: WithArg<Arg>) => string
  /** The key's state. It is the same object until that state changes. */
  readonly select: (state: InflightRoot, ...args: WithArg<Arg>) => RequestState<Data, Failure>
  /** Makes the plain action that cancels this argument's flight for every caller. */
  readonly cancel: (...args: WithArg<Arg>) => ReturnType<typeof cancelRequests>
}

/** The type of `createRequest`. */
export interface CreateRequest<Types extends StoreTypes = StoreTypes> {
  <Result, Arg = void, Failure = StoredError>(
    typePrefix: string,
    loader: Loader<Arg, Result, RequestContext<Types>>,
    options?: RequestOptions<Arg, Failure>,
  ): DeclaredRequest<Arg, Awaited<Result>, Failure, Types>
  /** The same function, with `getState`, `dispatch` and `extra` typed for your store. */
  readonly withTypes: <NewTypes extends StoreTypes>() => CreateRequest<NewTypes>
}

/** A request as built, which is how hooks see it. */
export interface RequestInternals extends AnyLifecycle {
  (arg: unknown, options?: CallOptions): Thunk<CallerPromise<unknown>>
  readonly key: (arg: unknown) => string
  readonly staleTime: number
}
