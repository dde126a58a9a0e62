import { combineReducers, configureStore, type UnknownAction } from '@reduxjs/toolkit'
import { createWrapper, HYDRATE } from 'next-redux-wrapper'
import { createInflightMiddleware, createRegistry, inflightReducer } from 'redux-inflight'
import { createApi } from '@/lib/api'
import { session } from '../session'

const slices = combineReducers({
  inflight: inflightReducer,
  title: (title: string = '', action: UnknownAction) =>
    action.type === 'titled' ? (action.payload as string) : title,
})
export type State = ReturnType<typeof slices>

function reducer(state: State | undefined, action: UnknownAction) {
  return slices(
    action.type === HYDRATE ? { ...state, ...(action.payload as State) } : state,
    action,
  )
}

function makeStore() {
  const requests = createRegistry()
  return configureStore({
    reducer,
    middleware: (getDefault) =>
      getDefault({ thunk: { extraArgument: { api: createApi(session), requests } } }).prepend(
        createInflightMiddleware(requests),
      ),
  })
}

export const wrapper = createWrapper(makeStore, {
  serializeState: ({ inflight, ...otherSlices }: State) => otherSlices,
})
