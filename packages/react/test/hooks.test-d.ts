import { expectTypeOf } from 'expect-type'
import { createRequest } from 'redux-inflight'
import type { CallerPromise, StoredError } from 'redux-inflight'
import { skipToken, useRequest } from 'redux-inflight/react'

interface User {
  name: string
}
declare const user: Promise<User>
const createAppRequest = createRequest.withTypes<{ state: { count: number }; extra: { api: 1 } }>()
const getUser = createAppRequest('user', (_id: string) => user)
const getTime = createRequest('time', () => 1)

export function useRequestTypes(id?: string) {
  const { data, error, isFetching, refetch } = useRequest(getUser, id ?? skipToken)
  expectTypeOf(data).toEqualTypeOf<User | undefined>()
  expectTypeOf(error).toEqualTypeOf<StoredError | undefined>()
  expectTypeOf(isFetching).toEqualTypeOf<boolean>()
  expectTypeOf(refetch()).toEqualTypeOf<CallerPromise<User>>()
  expectTypeOf(useRequest(getTime).data).toEqualTypeOf<number | undefined>()
  useRequest(getTime, skipToken)

  // @ts-expect-error the argument is a string
  useRequest(getUser, 1)
  // @ts-expect-error the argument may not be undefined
  useRequest(getUser, id)
  // @ts-expect-error the argument is required
  useRequest(getUser)
  // @ts-expect-error the hook takes the request, not a call of it
  useRequest(getUser('1'), '1')
}
