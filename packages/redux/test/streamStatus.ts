import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { Provider } from 'react-redux'
import { useStream } from 'redux-inflight/react'

/** What `useStream` shows now. A server render reads it without joining the connection. */
export function statusOf(store, stream, arg) {
  let result
  function Status() {
    result = { ...useStream(stream, arg) }
    return null
  }
  renderToString(createElement(Provider, { store }, createElement(Status)))
  return result
}
