import { Provider } from 'react-redux'
import { createRequest } from 'redux-inflight'
import { useRequest } from 'redux-inflight/react'
import { createInflightStore } from '../../inflightStore.js'
import type { Contender } from '../contender.js'

export const reduxInflight: Contender = (load) => {
  const store = createInflightStore()
  const getItem = createRequest('item', (id: number) => load(id))
  return {
    provide: (children) => <Provider store={store}>{children}</Provider>,
    useItem: (id) => useRequest(getItem, id).data,
  }
}
