import type { ResetEvent } from '../../../redux/src/internal.js'
import type { Reader, ReaderProps } from './reader.js'
import { Selection } from './selection.js'
import { createTracker } from './track.js'
import type { Forgetful } from './useResets.js'

/** Turns what a reader reads into the hook's result, the same object for as long as it can be. */
export class View implements Forgetful {
  readonly reader: Reader
  /** The data last shown, before `select`, and its key, which may be the previous argument's. */
  private shown?: { key: string; data: unknown }
  /** The view that this one is to replace. Only a committed one hears of resets, so it is asked. */
  private previous?: View
  private readonly actions?: object
  private last?: { state: object; options: object; result: object }
  private readonly track = createTracker()
  private readonly selection = new Selection()

  constructor(reader: Reader, actions?: object, previous?: View) {
    this.reader = reader
    this.actions = actions
    if (previous?.reader.store === reader.store) this.previous = previous
  }

  commit(props: ReaderProps): void {
    this.reader.props = props
    if (props.options.keepPreviousData && this.reader.key) this.shown ??= this.previous?.shown
    this.previous = undefined
  }

  forget(reset?: ResetEvent): boolean {
    const keys = reset?.keys
    const { reader, shown } = this
    if (keys && !keys.has(reader.key) && !(shown && keys.has(shown.key))) return false
    this.shown = undefined
    return !reader.isMounted || (!!shown && shown.key !== reader.key)
  }

  result(
    root: unknown,
    { options, staleTime }: Pick<ReaderProps, 'options' | 'staleTime'>,
  ): object {
    const { reader } = this
    const state = reader.read(root, staleTime)
    const { last } = this
    // React asks several times per render, and mostly nothing has changed.
    if (last?.state === state && last.options === options && !options.keepPreviousData)
      return last.result

    const { isFetching, data, error, updatedAt } = state
    const keepsPrevious = options.keepPreviousData && reader.key
    if (updatedAt !== undefined) this.shown = { key: reader.key, data }
    // Its own key's data has gone from the store, which is no case of a new argument.
    else if (!keepsPrevious || this.shown?.key === reader.key) this.shown = undefined

    const shown = this.shown ?? (keepsPrevious ? this.previous?.shown : undefined)
    const selected = shown && this.selection.of(shown.data, options.select)
    const { refetch, cancel } = reader
    const result = this.track({
      isFetching,
      data: selected,
      error,
      updatedAt,
      refetch,
      cancel,
      ...this.actions,
    })
    this.last = { state, options, result }
    return result
  }
}
