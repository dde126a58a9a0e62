import { expectTypeOf } from 'expect-type'
import { createRequest, dedupe } from 'redux-inflight'
import type { RequestContext } from 'redux-inflight'
import { acrossTabs } from 'redux-inflight/tabs'

interface Types {
  state: { userId: string; visits: number }
}
const createAppRequest = createRequest.withTypes<Types>()

// A scope reads the typed state, and its argument is the request's.
createAppRequest('token', (audience: string) => audience.length, {
  policies: [
    acrossTabs({
      scope: (audience, { getState }: RequestContext<Types>) => {
        expectTypeOf(audience).toEqualTypeOf<string>()
        expectTypeOf(getState()).toEqualTypeOf<Types['state']>()
        return getState().userId
      },
    }),
  ],
})

// The policy leaves the loader's types alone.
const get = dedupe((id: number) => [id], { policies: [acrossTabs({ scope: 'ada' })] })
expectTypeOf(get(1)).resolves.toEqualTypeOf<number[]>()

// @ts-expect-error A scope is required.
acrossTabs({})
// @ts-expect-error A scope is a string.
acrossTabs({ scope: (_, { getState }: RequestContext<Types>) => getState().visits })
// @ts-expect-error The scope takes another argument than the loader.
dedupe((id: number) => id, { policies: [acrossTabs({ scope: (id: string) => id })] })
