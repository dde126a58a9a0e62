import { createNextState } from '@reduxjs/toolkit'
import type { Flight } from '../../../core/src/flight.js'
import { invalidateRequests } from '../actions.js'
import type { InflightAction, Write } from '../actions.js'
import type { Link } from '../link.js'
import type { PatchInternals } from '../request.js'
import { serverDataOf } from '../slice.js'

/** One patch of one mutation's flight. */
interface Layer {
  readonly patch: PatchInternals
  /** Whether the server has accepted the write. */
  isConfirmed?: boolean
  /** Whether data has arrived since the write was sent. It may or may not include the write. */
  sawData?: boolean
  /** The load that was running when the write succeeded. Its reply may predate the write. */
  olderLoad?: Flight
}

/**
 * The optimistic patches of one store. Recipes are functions, so they live here; the slice gets
 * the patched data, with the server's kept beside it. Every change replays the remaining recipes
 * over the server's data, which is why writes can fail in any order.
 */
export class Overlay {
  private readonly link: Link
  private readonly layers = new Map<string, Layer[]>()

  constructor(link: Link) {
    this.link = link
  }

  /** Shows the patch. Returns the function to call with the write's outcome. */
  add(patch: PatchInternals): (succeeded: boolean) => void {
    const { key } = patch
    const layer: Layer = { patch }
    this.layers.set(key, [...(this.layers.get(key) ?? []), layer])
    return (succeeded) => {
      if (succeeded) this.confirm(layer)
      else this.keep(key, (other) => other !== layer)
      this.refresh(key)
    }
  }

  /** Writes the key's patched data to the slice. */
  refresh(key: string): void {
    const entry = this.link.entry(key)
    if (entry?.state.updatedAt === undefined) return this.keep(key, (layer) => !isSettled(layer))
    const inflight = {
      key,
      typePrefix: entry.typePrefix,
      view: this.viewOf(key, serverDataOf(entry)),
    }
    this.link.store.dispatch({ type: 'inflight/patch', meta: { inflight } } as InflightAction)
  }

  refreshAll(): void {
    for (const key of [...this.layers.keys()]) this.refresh(key)
  }

  /** Patches arriving data within its own action, so that the unpatched data never shows. */
  amend(action: InflightAction): InflightAction {
    const { meta, payload } = action
    const write = meta?.inflight
    if (write?.updatedAt === undefined || !this.layers.has(write.key)) return action
    // Data that was asked for after a write succeeded includes that write.
    this.keep(write.key, (layer) => {
      layer.sawData = true
      return (
        !layer.isConfirmed ||
        (!!layer.olderLoad && this.link.requestIdOf(layer.olderLoad) === meta?.requestId)
      )
    })
    return {
      ...action,
      meta: { ...meta, inflight: { ...write, view: this.viewOf(write.key, payload) } },
    }
  }

  private confirm(layer: Layer): void {
    const { key } = layer.patch
    const running = this.link.kernel.flights.get(key)
    layer.isConfirmed = true
    if (running?.hasStarted) {
      layer.olderLoad = running
      running.whenEnded(() => this.layers.has(key) && this.refresh(key))
    }
    // The patch may now be in the data twice. Only the server can tell.
    if (layer.olderLoad || layer.sawData) this.link.store.dispatch(invalidateRequests({ key }))
  }

  private viewOf(key: string, serverData: unknown): Write['view'] {
    // Settled layers become part of the server's data, but only in order: recipes do not commute.
    const layers = this.layers.get(key) ?? []
    while (layers[0] && isSettled(layers[0])) serverData = apply(serverData, layers.shift()!)
    if (layers.length)
      return { data: layers.reduce(apply, serverData), server: { data: serverData } }
    this.layers.delete(key)
    return { data: serverData }
  }

  private keep(key: string, isKept: (layer: Layer) => boolean): void {
    const kept = this.layers.get(key)?.filter(isKept)
    if (kept?.length) this.layers.set(key, kept)
    else this.layers.delete(key)
  }
}

function isSettled({ isConfirmed, olderLoad }: Layer): boolean {
  return !!isConfirmed && (!olderLoad || !!olderLoad.status)
}

function apply(data: unknown, { patch }: Layer): unknown {
  try {
    return createNextState(data, patch.recipe)
  } catch (error) {
    // A recipe may not fit data that has changed under it. The write and the data still stand.
    console.error(error)
    return data
  }
}
