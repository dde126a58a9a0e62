import { configureStore, createSlice, type PayloadAction } from '@reduxjs/toolkit'
import type { Item } from '../../item.js'
import { childOf, parentOf, type Contender } from '../contender.js'
import { LazyAbort } from './lazyAbort.js'

type Table = 'items' | 'chains'
type State = Record<Table, Record<number, { isFetching: boolean; data?: Item; error?: string }>>
type About<Rest = unknown> = PayloadAction<{ table: Table; id: number } & Rest>

const { actions, reducer } = createSlice({
  name: 'requests',
  initialState: (): State => ({ items: {}, chains: {} }),
  reducers: {
    started(state, { payload: { table, id } }: About) {
      state[table][id] = { isFetching: true }
    },
    received(state, { payload: { table, id, data } }: About<{ data: Item }>) {
      state[table][id] = { isFetching: false, data }
    },
    failed(state, { payload: { table, id, error } }: About<{ error: string }>) {
      state[table][id] = { isFetching: false, error }
    },
    invalidated(state) {
      state.items = {}
    },
  },
})

/** What an app writes without a library: a slice by id, and a Map of the promises in flight. */
export const handWrittenThunk: Contender = (load) => {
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

      dispatch(actions.started({ table, id }))
      const context = new LazyAbort()
      const promise = loader(id, context).then(
        (data) => {
          flights[table].delete(id)
          dispatch(actions.received({ table, id, data }))
          return data
        },
        (error: unknown) => {
          flights[table].delete(id)
          dispatch(actions.failed({ table, id, error: String(error) }))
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
    invalidate: () => store.dispatch(actions.invalidated()),
    cancel: () => flights.items.forEach(({ context }) => context.abort()),
  }
}
