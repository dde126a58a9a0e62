import { act, render, renderHook } from '@testing-library/react'
import { StrictMode } from 'react'
import { Provider } from 'react-redux'
import { flush } from '../../core/test/loads.js'

const wrapperFor = (store, { strict = true } = {}) =>
  function Wrapper({ children }) {
    const app = <Provider store={store}>{children}</Provider>
    return strict ? <StrictMode>{app}</StrictMode> : app
  }

export const renderIn = (store, element, options) =>
  render(element, { wrapper: wrapperFor(store, options) })

export const renderHookIn = (store, useHook, initialProps, options) =>
  renderHook(useHook, { initialProps, wrapper: wrapperFor(store, options) })

/** Runs `step`, then lets promises settle and `ms` of fake time pass, for RTK's batched updates. */
export const settle = (step, ms = 20) =>
  act(async () => {
    step?.()
    await flush()
    await jest.advanceTimersByTimeAsync(ms)
  })
