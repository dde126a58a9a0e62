/** Calls `reply` in a later task. Messages are used because browsers delay nested timers. */
export type Deliver = (reply: () => void) => void

/** Each reply arrives in a task of its own, as those of separate `fetch` calls do. */
export function oneByOne(): Deliver {
  const { port1, port2 } = new MessageChannel()
  const waiting: (() => void)[] = []
  port1.onmessage = () => waiting.shift()!()
  return (reply) => {
    waiting.push(reply)
    port2.postMessage(null)
  }
}

/** All waiting replies arrive in one task, as those of a batched call do. */
export function together(): Deliver {
  const deliver = oneByOne()
  const waiting: (() => void)[] = []
  return (reply) => {
    if (waiting.push(reply) === 1) deliver(() => waiting.splice(0).forEach((each) => each()))
  }
}
