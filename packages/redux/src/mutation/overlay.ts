import { createNextState } from '@reduxjs/toolkit'
import type { Flight } from '../../../core/src/flight.js'
import { invalidateRequests, patched } from '../actions.js'
import type { InflightAction, Write } from '../actions.js'
import type { Link } from '../link.js'
import type { PatchInternals } from '../request.js'
import { serverDataOf } from '../slice.js'

/** What the server has done with a write. */
export type Outcome = 'accepted' | 'refused' | 'unknown'

/** One patch of one mutation's flight. */
interface Layer {
  readonly patch: PatchInternals
  /** Whether the server has accepted the write. */
  isConfirmed?: boolean
  /** Whether data has arrived since the write was sent. It may or may not include the write. */
  sawData?: boolean
  /** The load that was running when the write succeeded. Its reply may predate the write. */
  olderLoad?: Flight
  /** Whether the data includes the write already, and the layer only waits for `olderLoad`. */
  isIncluded?: boolean
}

/** One key's layers, oldest first, over the data as it arrived. */
interface Stack {
  base?: { data: unknown }
  layers: Layer[]
}

/**
 * The optimistic patches of one store. Recipes are functions, so they live here; the slice gets
 * the patched data, with the server's kept beside it. Every change replays the remaining recipes
 * over the server's data, which is why writes can fail in any order.
 */
export class Overlay {
  private readonly link: Link
  private readonly stacks = new Map<string, Stack>()

  constructor(link: Link) {
    this.link = link
    link.events.on('resetting', ({ keys }) => keys ?? this.stacks.clear())
  }

  /** Adds a write's patches without showing them. Returns the function to call with its outcome. */
  add(patches: PatchInternals[]): (outcome: Outcome) => void {
    const layers = new Set(patches.map((patch): Layer => ({ patch })))
    for (const layer of layers) {
      const stack = this.stacks.get(layer.patch.key) ?? { layers: [] }
      this.stacks.set(layer.patch.key, stack)
      stack.layers.push(layer)
    }

    return (outcome) => {
      const succeeded = outcome === 'accepted'
      const keys = patches.map(({ key }) => key)
      const inDoubt = succeeded ? [...layers].filter((layer) => this.confirm(layer)) : []
      if (!succeeded) for (const key of new Set(keys)) this.keep(key, (layer) => !layers.has(layer))
      for (const key of new Set(inDoubt.map(({ patch }) => patch.key))) {
        this.link.kernel.flights.get(key)?.whenEnded(() => this.stacks.has(key) && this.show([key]))
        this.link.store.dispatch(invalidateRequests({ key }))
      }
      this.show(keys)
      if (outcome === 'unknown')
        for (const key of new Set(keys)) this.link.store.dispatch(invalidateRequests({ key }))
    }
  }

  /** Writes the patched data of these keys to the slice. */
  show(keys: string[]): void {
    for (const key of new Set(keys)) {
      const entry = this.link.entry(key)
      const stack = this.stacks.get(key)
      if (!stack) continue
      if (entry?.state.updatedAt === undefined) {
        stack.base = undefined
        this.keep(key, (layer) => !isSettled(layer))
        if (!stack.layers.length) this.stacks.delete(key)
      } else {
        stack.base ??= { data: serverDataOf(entry) }
        const inflight = { key, typePrefix: entry.typePrefix, view: this.viewOf(key, stack) }
        this.link.store.dispatch(patched(inflight, this.link.id))
      }
    }
  }

  /** Lays the patches over a slice that has been restored. */
  reapply(): void {
    for (const [key, stack] of this.stacks) {
      stack.base = undefined
      for (const layer of stack.layers) layer.isIncluded = layer.isConfirmed
      this.show([key])
    }
  }

  /** Patches arriving data within its own action, so that the unpatched data never shows. */
  amend(action: InflightAction): InflightAction {
    const { meta, payload } = action
    const write = meta?.inflight
    const stack = write?.updatedAt === undefined ? undefined : this.stacks.get(write.key)
    if (!write || !stack) return action

    stack.base = { data: payload }
    for (const layer of stack.layers) {
      const { olderLoad } = layer
      const isOlder =
        olderLoad && !write.isExtension && this.link.requestIdOf(olderLoad) === meta.requestId
      layer.sawData = true
      layer.isIncluded = layer.isConfirmed && !isOlder
    }
    return {
      ...action,
      meta: { ...meta, inflight: { ...write, view: this.viewOf(write.key, stack) } },
    }
  }

  /** Returns whether the patch may end up in the data twice, which only the server can tell. */
  private confirm(layer: Layer): boolean {
    const running = this.link.kernel.flights.get(layer.patch.key)
    layer.isConfirmed = true
    layer.olderLoad = running?.hasStarted ? running : undefined
    return !!(layer.olderLoad || layer.sawData)
  }

  private viewOf(key: string, stack: Stack): Write['view'] {
    const { layers } = stack
    const base = stack.base!
    // Settled layers become part of the base, but only in order: recipes do not commute.
    while (layers[0] && isSettled(layers[0])) base.data = apply(base.data, layers.shift()!)
    if (!layers.length) this.stacks.delete(key)

    const confirmed = layers.filter((layer) => layer.isConfirmed)
    const server =
      confirmed.length < layers.length ? { data: confirmed.reduce(apply, base.data) } : undefined
    return { data: layers.reduce(apply, base.data), server }
  }

  private keep(key: string, isKept: (layer: Layer) => boolean): void {
    const stack = this.stacks.get(key)
    if (stack) stack.layers = stack.layers.filter(isKept)
  }
}

function isSettled({ isConfirmed, olderLoad }: Layer): boolean {
  return !!isConfirmed && (!olderLoad || !!olderLoad.status)
}

function apply(data: unknown, { patch, isIncluded }: Layer): unknown {
  try {
    return isIncluded ? data : createNextState(data, patch.recipe)
  } catch (error) {
    // A recipe may not fit data that has changed under it. The write and the data still stand.
    console.error(error)
    return data
  }
}
