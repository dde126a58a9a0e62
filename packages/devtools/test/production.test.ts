/** @jest-environment ./packages/react/test/environment.cjs */
import { render } from '@testing-library/react'
import { createElement } from 'react'
import { createPlainStore } from '../../redux/test/stores.js'
import { tick, withInspectors } from './mounted.js'

withInspectors()
let devtools, store
beforeAll(() => {
  const mode = jest.replaceProperty(process.env, 'NODE_ENV', 'production')
  try {
    jest.isolateModules(() => void (devtools = jest.requireActual('redux-inflight/devtools')))
  } finally {
    mode.restore()
  }
})
beforeEach(() => void (store = createPlainStore()))

const inspectors = () => document.querySelectorAll('redux-inflight-inspector').length

test.each([
  ['mountInspector', 0],
  ['mountInspectorInProduction', 1],
])('in production, %s shows %d, and returns a function to remove it', (name, shown) => {
  const unmount = devtools[name](store)
  expect(inspectors()).toBe(shown)
  unmount()
  expect(inspectors()).toBe(0)
})

test.each([
  ['Inspector', 0],
  ['InspectorInProduction', 1],
])('in production, <%s> shows %d', async (name, shown) => {
  const { container, unmount } = render(createElement(devtools[name], { store }))
  expect([inspectors(), container.innerHTML]).toEqual([shown, ''])
  unmount()
  await tick()
  expect(inspectors()).toBe(0)
})
