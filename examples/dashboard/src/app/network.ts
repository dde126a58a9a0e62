// The Network switch stands in for the device's connection, so it holds for every tab and outlasts
// a reload.
const PLACE = 'offline'

const changes = new EventTarget()
const announce = () => changes.dispatchEvent(new Event('change'))
window.addEventListener('storage', ({ key }) => key === PLACE && announce())

/** A source, as the library's options take one. It is active while the switch says Online. */
export const network = {
  isActive: () => localStorage.getItem(PLACE) === null,
  subscribe: (listener: () => void) => {
    changes.addEventListener('change', listener)
    return () => changes.removeEventListener('change', listener)
  },
}

export function switchNetwork(isOnline: boolean) {
  if (isOnline) localStorage.removeItem(PLACE)
  else localStorage.setItem(PLACE, '')
  announce()
}

let line = new AbortController()
// `fetch` reports a lost network as a TypeError.
const createOutage = () => new TypeError('The network is offline')

network.subscribe(() => {
  if (network.isActive()) return
  line.abort(createOutage())
  line = new AbortController()
})

/** Throws while the network is offline. Otherwise gives a signal that aborts when it goes offline. */
export function untilOffline(): AbortSignal {
  if (!network.isActive()) throw createOutage()
  return line.signal
}
