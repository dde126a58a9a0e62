import { configureStore } from '@reduxjs/toolkit'
import { expectTypeOf } from 'expect-type'
import { createMutation, createRequest } from 'redux-inflight'
import { createOutbox, withServerIds } from 'redux-inflight/outbox'
import type { OutboxState } from 'redux-inflight/outbox'
import { useOutbox } from 'redux-inflight/react'

const add = createMutation('add', (draft: { id: string }, { idempotencyKey }) => {
  expectTypeOf(idempotencyKey).toEqualTypeOf<string>()
  return Promise.resolve({ id: draft.id.length })
})
// @ts-expect-error A request has no idempotency key.
createRequest('load', (_: void, { idempotencyKey }) => idempotencyKey)

const outbox = createOutbox({
  storage: localStorage,
  scope: (state: { user?: string }) => state.user,
  mutations: [
    withServerIds(add, (saved, draft) => {
      expectTypeOf([saved.id, draft.id] as const).toEqualTypeOf<readonly [number, string]>()
      return [[draft.id, saved.id]]
    }),
    createMutation('ping', () => 1),
  ],
})
// @ts-expect-error A temporary id is a string.
withServerIds(add, (saved) => [[saved.id, saved.id]])
// @ts-expect-error A scope is a name.
createOutbox({ storage: localStorage, scope: () => ({}), mutations: [] })
// @ts-expect-error A request cannot be listed.
createOutbox({ storage: localStorage, scope: () => 1, mutations: [createRequest('a', () => 1)] })

const store = configureStore({ reducer: () => ({}) })
expectTypeOf(store.dispatch(outbox.start())).toBeVoid()
expectTypeOf(store.dispatch(outbox.read())).toEqualTypeOf<OutboxState>()
expectTypeOf(store.dispatch(outbox.discard('id'))).toEqualTypeOf<Promise<void>>()
expectTypeOf(outbox.idOf).returns.toEqualTypeOf<string | undefined>()

export function useFailures() {
  const { failed, retry } = useOutbox(outbox)
  expectTypeOf(failed[0]!.arg).toBeUnknown()
  expectTypeOf(retry).toEqualTypeOf<(id: string) => Promise<void>>()
}
