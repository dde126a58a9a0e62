import { checkSnapshot } from './snapshot.js'
import type { Snapshot, SnapshotLoad } from './snapshot.js'

/** How a server's load has ended, in a form that a render can read without waiting. */
class Outcome {
  /** Set once the load has succeeded. */
  snapshot?: Snapshot
  /** Absent once the load has ended. */
  private listeners?: ((snapshot: Snapshot | undefined) => void)[] = []

  constructor({ outcome }: SnapshotLoad) {
    // JSON turns a promise into `{}`, and a stream that is cut off rejects its promises.
    if (typeof outcome?.then === 'function') outcome.then(this.settle, () => this.settle(null))
    else this.settle(null)
  }

  whenKnown(listener: (snapshot: Snapshot | undefined) => void): void {
    if (this.listeners) this.listeners.push(listener)
    else listener(this.snapshot)
  }

  private readonly settle = (value: unknown): void => {
    const { listeners = [] } = this
    this.listeners = undefined
    if (value !== null && checkSnapshot(value)) this.snapshot = value
    // React may call back in the middle of a render, where nothing may be dispatched.
    void Promise.resolve()
      .then(() => listeners.forEach((listener) => listener(this.snapshot)))
      .catch(console.error)
  }
}

const outcomes = /* @__PURE__ */ new WeakMap<SnapshotLoad, Outcome>()

export function outcomeOf(load: SnapshotLoad): Outcome {
  if (!outcomes.has(load)) outcomes.set(load, new Outcome(load))
  return outcomes.get(load)!
}
