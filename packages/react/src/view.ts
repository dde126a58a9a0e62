import { selectEntry } from '../../redux/src/forHooks.js'
import type { Reader, ReaderProps } from './reader.js'
import { Selection } from './selection.js'
import { createTracker } from './track.js'

/** Turns what a reader reads into the hook's result, the same object for as long as it can be. */
export class View {
  readonly reader: Reader
  /** The data last shown, before `select`. It may be the previous argument's. */
  private shown?: { data: unknown }
  private readonly previousKey?: string
  private readonly actions?: object
  private last?: { state: object; options: object; result: object }
  private readonly track = createTracker()
  private readonly selection = new Selection()

  constructor(reader: Reader, actions?: object, previous?: View) {
    this.reader = reader
    this.actions = actions
    if (previous?.reader.store !== reader.store) return
    this.shown = previous.shown
    this.previousKey = previous.reader.key
  }

  readonly subscribe = (wake: () => void): (() => void) => {
    // Since the render, an effect may have reset the store while neither key was watched.
    if (this.previousKey) this.forgetIfReset(this.reader.store.getState())
    return this.reader.subscribe(wake)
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
    if (updatedAt !== undefined) this.shown = { data }
    else if (options.keepPreviousData && reader.key) this.forgetIfReset(root)
    else this.shown = undefined

    const selected = this.shown && this.selection.of(this.shown.data, options.select)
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

  /** A mounted key has an entry unless it was reset, and the old user's data must go with it. */
  private forgetIfReset(root: unknown): void {
    const mountedKey = this.reader.hub ? this.reader.key : this.previousKey
    if (!mountedKey || !selectEntry(root, mountedKey)) this.shown = undefined
  }
}
