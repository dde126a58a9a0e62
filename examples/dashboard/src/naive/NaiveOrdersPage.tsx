import { useState } from 'react'
import type { OrderPage } from '../../protocol'
import { useThunk } from '../app/useThunk'
import { OrderList } from '../orders/OrderList'
import { Lesson } from '../ui/Lesson'
import { fetchFirstOrders, fetchOrders, FIRST_ORDERS_KEY } from './orders'
import source from './orders.ts?raw'
import { useCalls } from './useCalls'

export function NaiveOrdersPage() {
  const first = useThunk(fetchFirstOrders, undefined, FIRST_ORDERS_KEY)
  const more = useCalls(fetchOrders)
  const [later, setLater] = useState<OrderPage[]>([])
  const pages = first.data ? [first.data, ...later] : []
  const next = pages.at(-1)?.next

  function loadNext() {
    if (!first.data) return first.refetch()
    if (!next) return
    more.call(next, (page) =>
      // Only the first of a page's many answers is added.
      setLater((current) => (current.length === later.length ? [...current, page] : current)),
    )
  }

  return (
    <Lesson
      title="A request for every scroll event"
      lead="Until a page arrives, every event near the end of the list asks for it again."
      file="naive/orders.ts"
      source={source}
    >
      <OrderList
        pages={pages}
        hasNext={next !== null}
        error={first.error ?? more.error}
        isFetching={first.isFetching || more.isFetching}
        loadNext={loadNext}
      />
    </Lesson>
  )
}
