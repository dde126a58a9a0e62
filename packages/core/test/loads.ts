/** Lets every pending microtask run, under real or fake timers. */
export async function flush() {
  for (let i = 0; i < 100; i++) await undefined
}

/** A loader whose loads the test settles by hand. It ignores its signal. */
export function manualLoader() {
  const loads = []
  const loader = (arg, context) =>
    new Promise((resolve, reject) => loads.push({ arg, context, resolve, reject }))
  return Object.assign(loader, { loads, run: (context) => loader(context.key, context) })
}

/** Exposes how a promise stands, without waiting for it. */
export function watch(promise) {
  const seen = { status: 'pending' }
  promise.then(
    (value) => Object.assign(seen, { status: 'fulfilled', value }),
    (error) => Object.assign(seen, { status: 'rejected', error }),
  )
  return seen
}

export const aborted = expect.objectContaining({ name: 'AbortError' })

/** A signal that counts its listeners. */
export function countedSignal() {
  const controller = new AbortController()
  const { signal } = controller
  const listeners = new Set()
  const add = signal.addEventListener.bind(signal)
  const remove = signal.removeEventListener.bind(signal)
  signal.addEventListener = (type, listener, options) => {
    listeners.add(listener)
    add(type, listener, options)
  }
  signal.removeEventListener = (type, listener) => {
    if (type === 'abort') listeners.delete(listener)
    remove(type, listener)
  }
  return { signal, listeners, abort: (reason) => controller.abort(reason) }
}
