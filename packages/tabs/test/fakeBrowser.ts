// Tabs in one process, with Web Locks, BroadcastChannel and the page's life cycle, on fake timers.
// It can stage orders of events that the *.e2e.ts files cannot force on a real browser.
import { AsyncLocalStorage } from 'node:async_hooks'
import { withGlobals } from '../../core/test/globals.js'

export const tick = (ms = 0) => jest.advanceTimersByTimeAsync(ms)

const running = new AsyncLocalStorage()

function createLocks() {
  /** In order of arrival. The first of each name holds that lock. */
  let requests = []
  const holderOf = (name) => requests.find((request) => request.name === name)

  function drop(isDropped) {
    requests = requests.filter((request) => !isDropped(request))
    for (const { name } of requests) holderOf(name).grant()
  }

  function request(name, { signal, steal }, callback) {
    const tab = running.getStore()
    tab.lockRequests.push(name)
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted()
      const own = { name, tab, reject, isHeld: false }
      const leave = () => drop((each) => each === own)
      own.grant = () => {
        if (own.isHeld) return
        own.isHeld = true
        tab.run(() => Promise.resolve().then(callback).finally(leave).then(resolve, reject))
      }
      signal?.addEventListener('abort', () => own.isHeld || (leave(), reject(signal.reason)))

      const victim = steal && holderOf(name)
      victim?.reject?.(new DOMException('The lock was stolen', 'AbortError'))
      requests = steal ? [own, ...requests] : [...requests, own]
      drop((each) => each === victim)
    })
  }

  const namesOf = (list) => list.map(({ name }) => name)
  const held = () => requests.filter(({ isHeld }) => isHeld)
  return {
    request,
    query: async () => ({ held: held().map(({ name }) => ({ name })) }),
    /** The locks that a tab holds or waits for. */
    of: (tab) => namesOf(requests.filter((request) => request.tab === tab)),
    freeAllOf: (tab) => drop((request) => request.tab === tab),
  }
}

function createChannelClass(channels) {
  return class {
    tab = running.getStore()

    constructor(name) {
      this.name = name
      channels.add(this)
    }

    postMessage(message) {
      if (this.tab.isClosed) return
      if (!channels.has(this)) throw new DOMException('It is closed', 'InvalidStateError')
      const data = structuredClone(message)
      for (const other of channels) {
        if (other === this || other.name !== this.name || other.tab.isDeaf) continue
        const deliver = () =>
          other.tab.run(() => channels.has(other) && other.onmessage?.({ data }))
        if (other.tab.messageDelay) setTimeout(deliver, other.tab.messageDelay)
        else Promise.resolve().then(deliver)
      }
    }

    close() {
      channels.delete(this)
    }
  }
}

function eventsOf(target) {
  const listeners = () => running.getStore().listeners
  return {
    addEventListener: (type, listener) => listeners().add({ target, type, listener }),
    removeEventListener(type, listener) {
      // A listener may be removed on behalf of a tab, by a timer that does not know whose it is.
      for (const tab of tabs)
        for (const each of tab.listeners)
          if (each.target === target && each.type === type && each.listener === listener)
            tab.listeners.delete(each)
    },
  }
}

let tabs, locks, channels

/** Gives each test of the file a browser of its own. */
export function withFakeBrowser() {
  const setGlobals = withGlobals()
  beforeEach(() => {
    jest.useFakeTimers()
    ;[tabs, locks, channels] = [[], createLocks(), new Set()]
    const { setTimeout, setInterval } = globalThis
    const inOwnTab = (set) => (callback, ms) => set(AsyncLocalStorage.bind(callback), ms)
    const globals = {
      isSecureContext: true,
      navigator: { locks },
      BroadcastChannel: createChannelClass(channels),
      document: eventsOf('document'),
      ...eventsOf('window'),
      setTimeout: inOwnTab(setTimeout),
      setInterval: inOwnTab(setInterval),
    }
    setGlobals(globals)
  })
  afterEach(() => void jest.useRealTimers())
}

/** Whatever `run` starts belongs to the tab. Set `isDeaf` or `messageDelay` to upset its messages. */
export function openTab() {
  const ownChannels = () => [...channels].filter((channel) => channel.tab === tab)
  function emit(target, type, event) {
    for (const each of [...tab.listeners])
      if (each.target === target && each.type === type) tab.run(() => each.listener(event))
    return tick()
  }

  const tab = {
    listeners: new Set(),
    lockRequests: [],
    run: (work) => running.run(tab, work),
    locks: () => locks.of(tab),
    /** All that it has taken from the browser and not given back. */
    holdings: () => [...tab.locks(), ...ownChannels().map(({ name }) => name), ...tab.listeners],
    freeze: () => emit('document', 'freeze'),
    resume: () => emit('document', 'resume'),
    hide: (persisted = true) => emit('window', 'pagehide', { persisted }),
    show: () => emit('window', 'pageshow', { persisted: true }),
    close() {
      tab.isClosed = true
      ownChannels().forEach((channel) => channel.close())
      locks.freeAllOf(tab)
      return tick()
    },
  }
  tabs.push(tab)
  return tab
}
