import type {
  CallerPromise,
  PagedRequest,
  Pages,
  SkipToken,
  StoredError,
} from '../../../redux/src/index.js'
import type { RequestInternals, WithArg } from '../../../redux/src/internal.js'
import type { Reader } from '../reading/reader.js'
import { propsOf, useReader } from '../reading/useReader.js'
import type { HookOptions } from './options.js'
import type { RequestResult } from './useRequest.js'

/** What `usePagedRequest` returns. */
export interface PagedResult<Data, Failure = StoredError, Selected = Data> extends RequestResult<
  Data,
  Failure,
  Selected
> {
  /** Appends the next page, if there is one. It is safe to call on every scroll event. */
  readonly loadNext: () => CallerPromise<Data>
  /** Prepends the previous page, if there is one. */
  readonly loadPrevious: () => CallerPromise<Data>
}

type More = 'loadNext' | 'loadPrevious'

function pagedActions(reader: Reader) {
  const bind = (more: More) => () =>
    reader.call(({ request, arg }) =>
      (request as unknown as Record<More, RequestInternals>)[more](arg),
    )
  return { loadNext: bind('loadNext'), loadPrevious: bind('loadPrevious') }
}

/**
 * `useRequest` for a paged request, with the functions that load more.
 *
 * @example
 * const { data, loadNext } = usePagedRequest(getFeed, topic)
 */
export function usePagedRequest<Arg, Page, Cursor, Failure, Types, Selected = Pages<Page, Cursor>>(
  request: PagedRequest<Arg, Page, Cursor, Failure, Types>,
  arg: NoInfer<Arg> | SkipToken,
  options?: HookOptions<Pages<Page, Cursor>, Selected>,
): PagedResult<Pages<Page, Cursor>, Failure, Selected>
export function usePagedRequest<Arg, Page, Cursor, Failure, Types>(
  request: PagedRequest<Arg, Page, Cursor, Failure, Types>,
  ...args: WithArg<NoInfer<Arg>>
): PagedResult<Pages<Page, Cursor>, Failure>
export function usePagedRequest(request: unknown, arg?: unknown, options?: object): object {
  return useReader(propsOf(request, arg, options), { actions: pagedActions })
}
