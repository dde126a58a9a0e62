import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { Inspector, mountInspector } from 'redux-inflight/devtools'
import { createPlainStore } from '../../redux/test/stores.js'

test('with no page, as in React Native, the inspector leaves the store alone', () => {
  const store = createPlainStore()
  const subscribe = jest.spyOn(store, 'subscribe')
  const unmount = mountInspector(store)
  unmount()
  expect([subscribe.mock.calls, store.actions]).toEqual([[], []])
})

test('on a server that has no react-redux, <Inspector> renders nothing and warns of nothing', () => {
  const error = jest.spyOn(console, 'error').mockImplementation()
  const html = renderToString(createElement(Inspector, { store: createPlainStore() }))
  expect([html, error.mock.calls]).toEqual(['', []])
})
