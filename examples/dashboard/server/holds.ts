export type Holds = ReturnType<typeof createHolds>

/** Keeps replies back until the page releases the hold that their requests named. */
export function createHolds() {
  // A released hold is remembered, because a request can reach the server after its own release.
  const holds = new Map<string, { released: Promise<void>; release: () => void }>()

  function holdFor(id: string) {
    let hold = holds.get(id)
    if (!hold) {
      let release!: () => void
      const released = new Promise<void>((resolve) => (release = resolve))
      holds.set(id, (hold = { released, release }))
    }
    return hold
  }

  return {
    whenReleased: (id: string) => holdFor(id).released,
    release: (id: string) => holdFor(id).release(),
  }
}
