import { autoBatchEnhancer, combineReducers, configureStore, createAction } from '@reduxjs/toolkit'
import {
  createInflightMiddleware,
  createMutation,
  createPagedRequest,
  createRegistry,
  createRequest,
  createSharedAsyncThunk,
  inflightReducer,
  resetRequests,
  timeout,
} from 'redux-inflight'
import { unbatched } from '../../../redux/test/enhancers.js'
import { marking } from './changes.js'
import { IDS } from './schedules.js'

export const FIRST_PAGE = 2
/** How long a write's last callback waits before it dispatches. */
const CALLBACK_TIME = 40
export const replaced = createAction('replaced')
export const wiped = createAction('wiped')
export const announced = createAction('announced')
const loggedOut = createAction('loggedOut')

/** An app's store and requests. The user is a number in the store, which each logout raises. */
export function createApp(setUp, { server, journal, oracle, onAction }) {
  const options = {
    staleTime: setUp.staleTime ?? undefined,
    gcTime: setUp.gcTime ?? undefined,
    maxEntries: setUp.maxEntries ?? undefined,
  }

  async function get(resource, id, { signal, dispatch }, more?) {
    try {
      return await server.ask(resource, `${resource} ${id}`, { signal, ...more })
    } catch (error) {
      if (error.status === 401 && setUp.logsOutOn401 && !signal.aborted) {
        journal.onForcedLogout()
        // A logout that is sent to the server must outlive the load that is about to fail.
        logOut(sendLogout ? store.dispatch : dispatch)
      }
      throw error
    }
  }

  const item = createRequest('item', (id, context) => get('item', id, context), {
    ...options,
    invalidateOn: announced,
    dispatchHits: setUp.dispatchHits,
    resultTags: ({ shelf }) => [`shelf ${shelf}`],
  })

  const chain = createRequest(
    'chain',
    async (id, context) => {
      const began = journal.onBegin(`chain ${id}`)
      oracle.onChainBegin(`chain ${id}`)
      if (setUp.chainAsksTwice) await context.dispatch(item(id))
      const source = await context.dispatch(item(id))
      return { ...(await get('chain', id, context)), began, source }
    },
    options,
  )

  const token = createRequest('token', (_, { signal }) => server.ask('token', 'token', { signal }))

  const guarded = createRequest('guarded', async (id, { signal, dispatch }) => {
    const began = journal.onBegin(`guarded ${id}`)
    oracle.onChainBegin(`guarded ${id}`)
    const attempt = async () => {
      const sent = await dispatch(token())
      const reply = await server.ask('guarded', `guarded ${id}`, { signal, token: sent })
      return { ...reply, began, token: sent }
    }
    try {
      return await attempt()
    } catch (error) {
      if (error.status !== 401) throw error
      journal.count('token renewed')
      dispatch(token.invalidate())
      return attempt()
    }
  })

  const feed = createPagedRequest(
    'feed',
    (id, context) => get('feed', id, context, { page: context.cursor }),
    {
      ...options,
      firstPage: FIRST_PAGE,
      nextPage: (page) => page.next,
      previousPage: (page) => page.previous,
      maxPages: setUp.maxPages ?? undefined,
    },
  )

  const profile = createSharedAsyncThunk(
    'profile',
    async (id, context) => {
      const reply = await get('profile', id, context)
      return { ...reply, source: await context.dispatch(item(id)) }
    },
    { share: setUp.share, invalidateOn: announced },
  )

  const send = (write, signal, changes) => {
    const sent = server.ask('write', `write ${write.asked}`, { signal, changes })
    journal.onWriteSent(write, changes, server.log.at(-1))
    return sent
  }
  const edit = createMutation('edit', (write, { signal }) => send(write, signal, [write.name]), {
    optimistic: (write) => [item.patch(write.id, (draft) => void (draft.edit = write))],
    invalidates: (_, write) => ({ key: item.key(write.id) }),
  })
  const everyItem = IDS.map((id) => `item ${id}`)
  const touch = createMutation('touch', (write, { signal }) => send(write, signal, everyItem), {
    invalidates: { typePrefix: 'item' },
    policies: [timeout(50)],
  })

  const onCallback = (name, { asked }) => journal.writes.get(asked)?.callbacks.push(name)
  // This write changes nothing else, so its `updates` stand in for a load.
  const save = createMutation(
    'save',
    (write, { signal }) => {
      const sent = server.ask('write', `write ${write.asked}`, { signal })
      journal.onWriteSent(write, [write.name], server.log.at(-1), [])
      return sent
    },
    {
      optimistic: (write) => [item.patch(write.id, marking('guess', write))],
      updates: (_, write) => [item.patch(write.id, marking('saved', write))],
      onSuccess: (_, write) => onCallback('onSuccess', write),
      onError: (_, write) => onCallback('onError', write),
      onSettled(_, __, write, { dispatch }) {
        onCallback('onSettled', write)
        setTimeout(() => storeLate(write, dispatch), CALLBACK_TIME)
      },
    },
  )

  function storeLate(write, dispatch) {
    if (write.user !== journal.user) {
      journal.count('callback stores after a logout')
      journal.isStoringLate = true
      dispatch(item.updateData(write.id, marking('note', write)))
      dispatch(item.setData(write.id, write))
      journal.isStoringLate = false
    } else if (write.asked > Math.max(journal.lastDropped, journal.lastRestore)) {
      addNote(write.id, dispatch)
    }
  }

  function addNote(id, dispatch) {
    const note = server.stamp(`item ${id}`)
    oracle.onUpdate(note, () => dispatch(item.updateData(id, marking('note', note))))
  }

  const [, sender, stage] = /(mutation|thunk)\.(\w+)/.exec(setUp.logout) ?? []
  const sendLogout =
    sender &&
    (sender === 'thunk' ? createSharedAsyncThunk : createMutation)(
      'logout',
      async (_, { signal }) => {
        await server.ask('logout', 'logout', { signal })
        return 'logged out'
      },
    )
  const logout =
    sendLogout?.[stage] ?? (setUp.logout === 'resetRequests' ? resetRequests : loggedOut)
  const isLogout = (action) => logout.match(action) && (logout !== resetRequests || !action.payload)
  const logOut = (dispatch) => dispatch((sendLogout ?? logout)())

  const slices = combineReducers({
    inflight: inflightReducer,
    lastItem: (state = null, action) =>
      item.fulfilled.match(action) ? action.payload : isLogout(action) ? null : state,
    profile: (state = null, action) =>
      profile.fulfilled.match(action) ? action.payload : isLogout(action) ? null : state,
  })

  function reducer(state, action) {
    let before = state && {
      inflight: state.inflight,
      lastItem: state.lastItem,
      profile: state.profile,
    }
    const endsSession = isLogout(action)
    if (wiped.match(action) || (endsSession && setUp.logout === 'root reducer')) before = undefined
    if (replaced.match(action)) before.inflight = action.payload
    const next = { ...slices(before, action), user: (state?.user ?? 0) + Number(endsSession) }
    if (state) onAction(action, state, next)
    return next
  }

  let subscribers = 0
  const countSubscribers = (createStore) => (reducer, state) => {
    const store = createStore(reducer, state)
    const subscribe = (listener) => {
      const unsubscribe = store.subscribe(listener)
      let isSubscribed = true
      subscribers++
      return () => {
        if (isSubscribed) subscribers--
        isSubscribed = false
        unsubscribe()
      }
    }
    return { ...store, subscribe }
  }

  const registry = createRegistry()
  const resetOn = setUp.logout.startsWith('resetOn') ? logout : undefined
  const store = configureStore({
    reducer,
    devTools: false,
    middleware: (getDefault) =>
      getDefault({
        thunk: { extraArgument: { requests: registry } },
        immutableCheck: false,
        serializableCheck: false,
      }).prepend(createInflightMiddleware(registry, { resetOn })),
    enhancers: (defaults) => [
      ...unbatched(defaults),
      ...(setUp.autoBatch ? [autoBatchEnhancer({ type: 'timer', timeout: 16 })] : []),
      countSubscribers,
    ],
  })

  return {
    store,
    registry,
    requests: { item, chain, guarded, feed },
    mutations: { edit, touch, save },
    addNote: (id) => addNote(id, store.dispatch),
    profile,
    logOut: () => logOut(store.dispatch),
    isLoggingOut: () => registry.has('logout(undefined)'),
    subscribers: () => subscribers,
  }
}
