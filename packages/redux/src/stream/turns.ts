/** The readers that have given up the thread. Like the thread, they belong to no one store. */
const resting = /* @__PURE__ */ new Set<() => void>()

/** A hidden page's timers wait for a second or more, and its messages do not. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof MessageChannel !== 'function') return void setTimeout(resolve)
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = () => {
      port1.close()
      resolve()
    }
    port2.postMessage(0)
  })
}

/** Waits until other code has had the thread. */
export function giveWay(): Promise<void> {
  return new Promise((resolve) => {
    resting.add(resolve)
    void nextTask().then(() => resting.delete(resolve) && resolve())
  })
}

/** A browser may deliver thousands of events in one task, which would pile up while readers rest. */
export function endRests(): void {
  if (!resting.size) return
  resting.forEach((wake) => wake())
  resting.clear()
}
