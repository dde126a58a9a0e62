import { createOutbox } from 'redux-inflight/outbox'
import type { Copy } from '../../protocol'
import { HttpError } from '../app/api'
import { createAppMutation, createAppRequest } from '../app/createAppRequest'
import { network } from '../app/network'
import type { RootState } from '../app/store'

export const getBasket = createAppRequest('basket', (_: void, { extra, signal }) =>
  extra.api.fetchBasket(signal),
)

export const addCopy = createAppMutation(
  'addCopy',
  // The key is the same on every attempt, so the server adds the copy once.
  (copy: Copy, { extra, signal, idempotencyKey }) =>
    extra.api.addCopy(copy, signal, idempotencyKey),
  {
    optimistic: ({ id, bookId }) => [
      getBasket.patch(undefined, (lines) => {
        // A load may bring the copy while its write still waits for the reply.
        const line = lines.find((each) => each.bookId === bookId)
        if (line && !line.copyIds.includes(id)) line.copyIds.push(id)
      }),
    ],
    invalidates: { key: getBasket.key() },
  },
)

export const outbox = createOutbox({
  storage: localStorage,
  scope: ({ session, controls }: RootState) => (session.isLoggedIn ? controls.round : null),
  mutations: [addCopy],
  online: network,
  // By default, a 503 is tried again for as long as it takes.
  onFailure: (error, count) => (error instanceof HttpError && count > 1 ? 'setAside' : undefined),
})
