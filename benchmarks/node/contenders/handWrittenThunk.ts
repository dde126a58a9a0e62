import {
  configureStore,
  createAction,
  createReducer,
  type Action,
  type Reducer,
} from '@reduxjs/toolkit'
import type { Item } from '../../item.js'
import { clickerOf } from '../appSlice.js'
import { childOf, parentOf, type Contender } from '../contender.js'
import { LazyAbort } from './lazyAbort.js'

type Table = 'items' | 'chains'
interface Entry {
  isFetching: boolean
  data?: Item
  error?: string
}
type State = Record<Table, Record<number, Entry>>

const changed = createAction<{ table: Table; id: number; entry: Entry }>('requests/changed')
const invalidated = createAction('requests/invalidated')

const empty = (): State => ({ items: {}, chains: {} })

/** Immer, as in `createSlice`, freezes the state, which spares it RTK's checks in development. */
export const immerReducer = createReducer(empty, (builder) =>
  builder
    .addCase(changed, (state, { payload: { table, id, entry } }) => {
      state[table][id] = entry
    })
    .addCase(invalidated, (state) => {
      state.items = {}
    }),
)

/** Spreading a table of integer ids is a block copy, where Immer visits every entry. */
export function spreadingReducer(state = empty(), action: Action): State {
  if (invalidated.match(action)) return { ...state, items: {} }
  if (!changed.match(action)) return state
  const { table, id, entry } = action.payload
  return { ...state, [table]: { ...state[table], [id]: entry } }
}

/** What an app writes without a library: a table by id, and a Map of the promises in flight. */
export const handWrittenThunk =
  (reducer: Reducer<State>): Contender =>
  (load) => {
    const store = configureStore({ reducer })
    const createFlights = () => new Map<number, { promise: Promise<Item>; context: LazyAbort }>()
    const flights = { items: createFlights(), chains: createFlights() }

    const request =
      (table: Table, id: number, loader: typeof load) =>
      (dispatch: typeof store.dispatch, getState: () => State): Promise<Item> => {
        const kept = getState()[table][id]?.data
        if (kept) return Promise.resolve(kept)
        const flight = flights[table].get(id)
        if (flight) return flight.promise

        dispatch(changed({ table, id, entry: { isFetching: true } }))
        const context = new LazyAbort()
        const promise = loader(id, context).then(
          (data) => {
            flights[table].delete(id)
            dispatch(changed({ table, id, entry: { isFetching: false, data } }))
            return data
          },
          (error: unknown) => {
            flights[table].delete(id)
            dispatch(changed({ table, id, entry: { isFetching: false, error: String(error) } }))
            throw error
          },
        )
        flights[table].set(id, { promise, context })
        return promise
      }

    const get = (id: number) => store.dispatch(request('items', id, load))
    const loadChain = async (id: number) => get(childOf(await get(parentOf(id)), id))

    return {
      get,
      chain: (id) => store.dispatch(request('chains', id, loadChain)),
      read: (id) => store.getState().items[id]?.data,
      invalidate: () => store.dispatch(invalidated()),
      click: clickerOf(),
      cancel: () => flights.items.forEach(({ context }) => context.abort()),
    }
  }
