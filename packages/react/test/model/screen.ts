/* eslint-disable react-hooks/rules-of-hooks, react-hooks/exhaustive-deps, react-hooks/immutability -- These components record what they render, and each keeps to one hook for life. */
import * as React from 'react'
import { createRoot } from 'react-dom/client'
import { Provider } from 'react-redux'
import {
  skipToken,
  useMutation,
  usePagedRequest,
  useRequest,
  useRequests,
  useSuspenseRequest,
} from 'redux-inflight/react'
import { SLOTS } from './schedules.js'

const { createElement: h, useEffect, useLayoutEffect, useState } = React

export const POLLING_INTERVAL = 450
/** React 18 has no `<Activity>`, so nothing is hidden there. */
export const canHide = 'Activity' in React

// No component renders an element, so this is all that react-dom needs of a browser.
const ignore = () => {}
globalThis.window ??= { HTMLIFrameElement: class {} }
const page = { nodeType: 9, addEventListener: ignore, defaultView: globalThis.window }
const createContainer = () => ({
  nodeType: 1,
  tagName: 'DIV',
  nodeName: 'DIV',
  ownerDocument: page,
  addEventListener: ignore,
})
const container = createContainer()

function useResults({ requests, mutations }, view) {
  const { hook, resource, id, keepPreviousData, abortOnUnmount } = view
  if (hook === 'mutation') return [{ ...useMutation(mutations.edit) }]
  const request = requests[resource]
  const arg = id ?? skipToken
  const options = { abortOnUnmount, pollingInterval: view.polls ? POLLING_INTERVAL : undefined }
  const named = (result, id) => ({ ...result, id, name: id === null ? null : `${resource} ${id}` })
  if (hook === 'suspense') return [named(useSuspenseRequest(request, arg, options), id)]
  if (hook === 'list') {
    const ids = id ? [id, 0, id] : [id, 1]
    const args = ids.map((id) => id ?? skipToken)
    return useRequests(request, args, options).map((result, i) => named(result, ids[i]))
  }
  const use = hook === 'paged' ? usePagedRequest : useRequest
  return [named(use(request, arg, { ...options, keepPreviousData }), id)]
}

/** Calls one hook, and keeps a record of what it last committed and whether that is on screen. */
function Probe({ screen, view }) {
  let results
  try {
    results = useResults(screen.app, view)
  } catch (thrown) {
    if (thrown instanceof Error) screen.observer.onThrow(thrown)
    throw thrown
  }
  const [probe] = useState({})
  screen.observer.onRender(results, view)

  useLayoutEffect(() => {
    Object.assign(probe, { view, results })
    screen.visible.add(probe)
    return () => void screen.visible.delete(probe)
  })
  useEffect(() => {
    const names = results.flatMap(({ name }) => name ?? [])
    return screen.observer.onMount(names, probe)
  }, [view.id])

  const [{ data, error, isFetching }] = results
  const hasChild =
    (view.hook === 'child once settled' && (data || error)) ||
    (view.hook === 'child unless fetching' && (!isFetching || view.isCalm))
  if (!hasChild) return null
  return h(Probe, { screen, view: { ...view, hook: 'request', polls: false, isChild: true } })
}
const MemoProbe = React.memo(Probe)

function Fallback({ screen, view }) {
  useLayoutEffect(() => {
    screen.observer.onSuspend(view)
    screen.suspended.add(view)
    return () => void screen.suspended.delete(view)
  }, [view])
  return null
}

class Boundary extends React.Component {
  state = { hasFailed: false }
  static getDerivedStateFromError = () => ({ hasFailed: true })

  componentDidCatch(error) {
    const { screen, view } = this.props
    screen.retries[view.slot] = () => this.setState({ hasFailed: false })
    screen.observer.onCatch(error, view)
  }

  render() {
    return this.state.hasFailed ? null : this.props.children
  }
}

function Slot({ screen, slot }) {
  const [{ view, isHidden }, setState] = useState({})
  useLayoutEffect(() => void (screen.setters[slot] = setState), [])
  if (!view) return null
  const props = { screen, view }
  const probe = h(view.isMemo ? MemoProbe : Probe, props)
  const content = h(
    Boundary,
    { ...props, key: view.mounted },
    h(React.Suspense, { fallback: h(Fallback, props) }, probe),
  )
  return canHide ? h(React.Activity, { mode: isHidden ? 'hidden' : 'visible' }, content) : content
}

/** Renders a row of empty slots. Each can hold a component, inside its own boundaries. */
export function createScreen(app, observer, isStrict) {
  const slots = SLOTS.map(() => ({}))
  const root = createRoot(container, { onCaughtError: ignore })
  const screen = {
    app,
    observer,
    slots,
    visible: new Set(),
    suspended: new Set(),
    setters: [],
    retries: [],
    update(slot, change, inTransition = false) {
      const state = (slots[slot] = { ...slots[slot], ...change })
      const set = () => screen.setters[slot](state)
      if (inTransition) React.startTransition(set)
      else set()
    },
    unmount: () => root.unmount(),
  }
  const row = SLOTS.map((slot) => h(Slot, { key: slot, screen, slot }))
  const tree = h(Provider, { store: app.store }, row)
  root.render(isStrict ? h(React.StrictMode, null, tree) : tree)
  return screen
}
