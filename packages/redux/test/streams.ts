/** A source whose connections the test feeds by hand. It ignores its signal. */
export function manualSource() {
  const connections = []
  function source(arg, context) {
    const steps = []
    let wake
    const give = (step) => (steps.push(step), wake?.())
    const connection = {
      arg,
      context,
      isClosed: false,
      send: (...chunks) => chunks.forEach((value) => give({ value })),
      end: () => give({ done: true }),
      fail: (error) => give({ error }),
    }
    connections.push(connection)
    const iterator = {
      async next() {
        while (!steps.length) await new Promise((resolve) => (wake = resolve))
        if (steps[0].error) throw steps[0].error
        return steps.shift()
      },
      return: () => void (connection.isClosed = true),
    }
    return { [Symbol.asyncIterator]: () => iterator }
  }
  return Object.assign(source, { connections })
}

export const asList = { initial: [], reduce: (list, chunk) => [...list, chunk] }

/** By default, enough fake time for a frame's chunks to be stored. */
export const pass = (ms = 20) => jest.advanceTimersByTimeAsync(ms)
