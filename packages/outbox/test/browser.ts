// Several pages of the app in the fake browser, with one storage and one backend.
import { openTab, withFakeBrowser } from '../../tabs/test/fakeBrowser.js'
import { createBackend, createStorage, openApp, tick } from './app.js'

/** The time that a tab gives a save to arrive, when no open tab has made one. */
export const SETTLING_TIME = 100

/** A tab's own copy of the storage, which gets no news between `lag` and `catchUp`. */
function viewOf(shared) {
  let stale
  return {
    ...shared,
    getItem: (key) => (stale ? stale.get(key) : shared.getItem(key)),
    lag: () => (stale = new Map(shared.items)),
    catchUp: () => (stale = undefined),
  }
}

async function openPage(backend, storage, options) {
  const tab = openTab()
  const sentHere = []
  const add = (draft, context) => (sentHere.push(draft.text), backend.add(draft, context))
  const app = await tab.run(() =>
    openApp({ backend: { ...backend, add }, storage: viewOf(storage), ...options }),
  )
  await tick(SETTLING_TIME)

  const inTab =
    (method) =>
    (...args) =>
      tab.run(() => method(...args))
  const dispatch = inTab(app.dispatch)
  const stop = () => (dispatch(app.outbox.stop()), tick())
  return {
    ...app,
    ...{ tab, sentHere, dispatch, stop, add: inTab(app.add), signIn: inTab(app.signIn) },
    online: { set: inTab(app.online.set) },
    // The tab is cut off first, so that nobody hears it stop.
    close: () => Promise.all([tab.close(), stop()]),
  }
}

/** Gives each test a browser. Of the pages that `open` makes, the first that is online sends. */
export function withBrowser() {
  withFakeBrowser()
  const browser = { open: (options) => openPage(browser.backend, browser.storage, options) }
  beforeEach(() => {
    browser.backend = createBackend()
    browser.storage = createStorage()
  })
  return browser
}
