import { checkFunction } from '../base/checks.js'
import { noop } from '../base/defer.js'
import { dedupe } from './dedupe.js'

/**
 * Shares calls of a function by a key that each call names, for as long as they are in flight.
 *
 * @example
 * const { request } = new MemoPromise(({ id }: { id: string }) => fetchUser(id))
 * const user = await request({ uniqueKey: 'user/1', id: '1' })
 */
export class MemoPromise<Result, Params extends object = object> {
  /** Calls the function with the other fields, or joins the running call with this `uniqueKey`. */
  readonly request: (params: Params & { uniqueKey: string | number }) => Promise<Awaited<Result>>

  constructor(load: (params: Params) => Result) {
    checkFunction('A loader', load)
    const get = dedupe(({ uniqueKey, ...rest }: { uniqueKey: unknown }) => load(rest as Params), {
      key: ({ uniqueKey }) => uniqueKey,
    })
    this.request = (params) => {
      if (params?.uniqueKey != null) return get(params)
      const refused = Promise.reject(new Error('Unique key not passed'))
      // Callers are free to ignore their promise.
      refused.catch(noop)
      return refused
    }
  }
}
