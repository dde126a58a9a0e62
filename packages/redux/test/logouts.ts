import { createAction } from '@reduxjs/toolkit'
import { resetRequests } from 'redux-inflight'

export const loggedOut = createAction('loggedOut')

/** Wraps a root reducer so that it drops its state on this action. */
export const wipingOn = (actionCreator) => (root) => (state, action) =>
  root(actionCreator.match(action) ? undefined : state, action)

function returningFirstState(root) {
  const first = root(undefined, { type: 'init' })
  return (state, action) => (loggedOut.match(action) ? first : root(state, action))
}

/** Each way of logging out: the store's options, and the action to dispatch. */
export const logouts = [
  ['resetOn', { options: { resetOn: loggedOut }, action: loggedOut }],
  ['resetRequests', { options: {}, action: () => resetRequests() }],
  [
    'a root reducer that drops its state',
    { options: { wrap: wipingOn(loggedOut) }, action: loggedOut },
  ],
  [
    'a root reducer that returns its first state',
    { options: { wrap: returningFirstState }, action: loggedOut },
  ],
]
