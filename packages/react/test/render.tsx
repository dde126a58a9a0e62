import { act, render, renderHook } from '@testing-library/react'
import { Component } from 'react'
import { Provider } from 'react-redux'
import { flush } from '../../core/test/loads.js'

/** StrictMode repeats a first mount's effects only if it is the root, which no wrapper is. */
const optionsFor = (store, { strict = true } = {}) => ({
  reactStrictMode: strict,
  wrapper: ({ children }) => <Provider store={store}>{children}</Provider>,
})

export const renderIn = (store, element, options) => render(element, optionsFor(store, options))

export const renderHookIn = (store, useHook, initialProps, options) =>
  renderHook(useHook, { initialProps, ...optionsFor(store, options) })

/** Runs `step`, then lets promises settle and `ms` of fake time pass, for RTK's batched updates. */
export const settle = (step, ms = 20) =>
  act(async () => {
    step?.()
    await flush()
    await jest.advanceTimersByTimeAsync(ms)
  })

/** Like `settle`, but React schedules its own work, as it does in a browser. */
export async function settleWithoutAct(step, ms = 20) {
  globalThis.IS_REACT_ACT_ENVIRONMENT = false
  try {
    step?.()
    await jest.advanceTimersByTimeAsync(ms)
  } finally {
    globalThis.IS_REACT_ACT_ENVIRONMENT = true
  }
}

/** Lets `ms` pass one timer at a time, since `act` holds renders back until it ends. */
export async function pass(ms) {
  let isOver = false
  setTimeout(() => (isOver = true), ms)
  while (!isOver) await settle(() => jest.advanceTimersToNextTimer(), 0)
}

export function fakeTimersEachTest() {
  beforeEach(() => void jest.useFakeTimers())
  afterEach(() => void jest.useRealTimers())
}

/** Shows an error's message on a button that retries. */
export class Boundary extends Component {
  state = { error: undefined }
  static getDerivedStateFromError = (error) => ({ error })

  render() {
    const { error } = this.state
    if (!error) return this.props.children
    return <button onClick={() => this.setState({ error: undefined })}>{error.message}</button>
  }
}
