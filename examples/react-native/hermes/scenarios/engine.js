import { expect } from 'chai'
import { CycleError } from 'redux-inflight'
import { scenario } from '../harness/scenario'

// If this fails, something has filled a gap, and the other scenarios prove less than they claim.
scenario('the engine is Hermes, with the gaps of React Native', () => {
  expect(HermesInternal.getRuntimeProperties()['OSS Release Version']).to.equal('0.12.0')
  expect(navigator.product).to.equal('ReactNative')
  const controller = new AbortController()
  controller.abort('why')
  const { reason, throwIfAborted } = controller.signal
  const { WeakRef, structuredClone, DOMException, addEventListener, document } = window
  const gaps = {
    reason,
    throwIfAborted,
    WeakRef,
    structuredClone,
    DOMException,
    addEventListener,
    document,
    at: [].at,
    allSettled: Promise.allSettled,
  }
  expect(Object.keys(gaps).filter((name) => gaps[name])).to.eql([])
})

scenario('the release bundle is minified', () => {
  expect(CycleError.name === 'CycleError').to.equal(__DEV__)
})
