// A user's program. It is compiled beside each set of peers, and never run.
import { configureStore, createAction, createSlice } from '@reduxjs/toolkit'
import {
  createInflightMiddleware,
  createMutation,
  createPagedRequest,
  createRegistry,
  createRequest,
  createSharedAsyncThunk,
  inflightReducer,
} from 'redux-inflight'
import {
  useLazyRequest,
  useMutation,
  usePagedRequest,
  useRequest,
  useSuspenseRequest,
} from 'redux-inflight/react'

type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? [] : never
/** Compiles only if the value has just that type, which `any` does not. */
declare function is<Expected>(): <Actual>(value: Actual, ...same: IsSame<Actual, Expected>) => void

export interface User {
  id: number
  name: string
}
export interface Page {
  users: User[]
  next: number | null
}
export interface Api {
  user(id: number): Promise<User>
  save(user: User): Promise<User>
  page(topic: string, cursor: number): Promise<Page>
}
export type Types = { state: { session: { name: string } }; extra: { api: Api } }
declare const api: Api

const loggedOut = createAction('loggedOut')

export const getUser = createRequest.withTypes<Types>()(
  'user',
  (id: number, { extra, getState, dispatch }) => {
    is<string>()(getState().session.name)
    is<number>()(dispatch({ type: 'asked', id }).id)
    // @ts-expect-error This is no action.
    dispatch({ id })
    return extra.api.user(id)
  },
  { cancelOn: loggedOut },
)

export const getName = createRequest.withTypes<Types>()(
  'name',
  async (id: number, { dispatch }) => (await dispatch(getUser(id))).name,
)

export const saveUser = createMutation.withTypes<Types>()(
  'saveUser',
  (user: User, { extra }) => extra.api.save(user),
  {
    optimistic: ({ id, name }) => [
      getUser.patch(id, (draft) => {
        is<string>()(draft.name)
        draft.name = name
      }),
    ],
  },
)

export const getFeed = createPagedRequest(
  'feed',
  (topic: string, { cursor }) => api.page(topic, cursor),
  { firstPage: 0, nextPage: (page) => page.next },
)

// RTK 2.1 cannot name its default config in a declaration, for its own thunks either.
const fetchUser = createSharedAsyncThunk('fetchUser', (id: number) => api.user(id))

export const fetchTyped = createSharedAsyncThunk.withTypes<Types & { rejectValue: string }>()(
  'fetchTyped',
  async (id: number, { extra, getState, rejectWithValue }) => {
    is<string>()(getState().session.name)
    return id < 0 ? rejectWithValue('negative') : await extra.api.user(id)
  },
  { share: 'latest', condition: (id) => id !== 0 },
)

const session = createSlice({
  name: 'session',
  initialState: { name: '' },
  reducers: {},
  extraReducers: (builder) => {
    builder
      .addCase(getUser.fulfilled, (_state, { payload }) => is<User>()(payload))
      .addCase(saveUser.fulfilled, (_state, { payload }) => is<User>()(payload))
      .addCase(fetchUser.fulfilled, (_state, { payload }) => is<User>()(payload))
      .addCase(fetchUser.pending, (_state, { meta }) => is<number>()(meta.arg))
      .addCase(fetchTyped.rejected, (_state, { payload }) => is<string | undefined>()(payload))
  },
})

const requests = createRegistry()
const store = configureStore({
  reducer: { inflight: inflightReducer, session: session.reducer },
  middleware: (getDefault) =>
    getDefault({ thunk: { extraArgument: { api, requests } } }).prepend(
      createInflightMiddleware(requests, { resetOn: loggedOut }),
    ),
})

export async function dispatchEach() {
  is<User>()(await store.dispatch(getUser(1)))
  is<string>()(await store.dispatch(getName(1)))
  is<User>()(await store.dispatch(saveUser({ id: 1, name: 'Ada' })))
  is<Page>()((await store.dispatch(getFeed.loadNext('news'))).pages[0])
  is<User>()(await store.dispatch(fetchUser(1)).unwrap())
  is<User>()(await store.dispatch(fetchTyped(1, { force: true })).unwrap())
  is<User | undefined>()(getUser.select(store.getState(), 1).data)
  // @ts-expect-error The id is a number.
  getUser('1')
  // @ts-expect-error The id is a number.
  fetchUser('1')
  // @ts-expect-error A signal is an AbortSignal.
  fetchUser(1, { signal: 1 })
}

export function useEach() {
  const user = useRequest(getUser, 1)
  is<User | undefined>()(user.data)
  is<string | undefined>()(useRequest(getUser, 1, { select: ({ name }) => name }).data)
  is<User>()(useSuspenseRequest(getUser, 1).data)
  is<User | undefined>()(useLazyRequest(getUser)[1].data)
  is<User | undefined>()(useMutation(saveUser).data)
  is<Page | undefined>()(usePagedRequest(getFeed, 'news').data?.pages[0])
  // @ts-expect-error The check itself must refuse `any`.
  is<User>()(JSON.parse(''))
}
