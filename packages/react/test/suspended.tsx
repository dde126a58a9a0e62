import { Suspense } from 'react'
import { useSuspenseRequest } from 'redux-inflight/react'
import { Boundary, renderIn, settle } from './render.js'

/** Mounts a component under StrictMode and a fallback of "Loading", and lets a frame pass. */
export async function mountSuspending(store, Component) {
  const page = (
    <Suspense fallback="Loading">
      <Component />
    </Suspense>
  )
  let view
  await settle(() => (view = renderIn(store, page)))
  return view
}

/** Renders what `useText` returns, or "Loading", or the message of what it throws. */
export async function showSuspending(store, useText) {
  const Text = () => useText()
  const page = (
    <Boundary>
      <Suspense fallback="Loading">
        <Text />
      </Suspense>
    </Boundary>
  )
  let view
  await settle(() => (view = renderIn(store, page, { strict: false })), 0)
  return {
    text: () => view.container.textContent,
    leave: () => settle(view.unmount, 0),
    retry: () => settle(() => view.container.querySelector('button').click(), 0),
  }
}

export const showRequest = (store, request, arg) =>
  showSuspending(store, () => useSuspenseRequest(request, arg).data)
