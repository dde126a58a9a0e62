import { createRequest, resetRequests } from 'redux-inflight'
import { useRequest } from 'redux-inflight/react'
import { manualLoader } from '../../core/test/loads.js'
import { renderHookIn, settle } from './render.js'

/** One key of a store, and what can happen to it. No step lets time pass unless it says so. */
export function manualKey(store, name, options) {
  const loader = manualLoader()
  const { loads } = loader
  const request = createRequest(name, loader, options)
  const send = (...actions) => settle(() => actions.forEach((each) => store.dispatch(each)), 0)
  return {
    request,
    loads,
    send,
    invalidate: () => send(request.invalidate()),
    reset: () => send(resetRequests({ key: request.key() })),
    answer: (data = 'v') => settle(() => loads.at(-1).resolve(data), 0),
    fail: (message = 'down') => settle(() => loads.at(-1).reject(new Error(message)), 0),
    mount(options) {
      const useKey = (options) => ({ ...useRequest(request, undefined, options) })
      return renderHookIn(store, useKey, options, { strict: false })
    },
    /** Runs `step`, and lets time pass until the key loads. Returns how long that took. */
    async delayAfter(step) {
      const [count, start] = [loads.length, Date.now()]
      await step()
      while (loads.length === count) {
        if (!jest.getTimerCount()) return Infinity
        await settle(() => jest.advanceTimersToNextTimer(), 0)
      }
      return Date.now() - start
    },
    /** The same for each of `count` rounds. */
    async delaysOf(count, step) {
      const delays = []
      while (delays.length < count) delays.push(await this.delayAfter(step))
      return delays
    },
  }
}

export const wait = (ms) => settle(undefined, ms)

/** The delays of `count` loads that did not wait. */
export const atOnce = (count) => Array(count).fill(0)
