import { usePagedRequest } from 'redux-inflight/react'
import { Lesson } from '../ui/Lesson'
import { OrderList } from './OrderList'
import { getOrders } from './requests'
import source from './requests.ts?raw'

export function OrdersPage() {
  const { data, error, isFetching, loadNext } = usePagedRequest(getOrders)

  return (
    <Lesson
      title="A storm of scrolling, one request a page"
      lead="Scroll to the end, and keep scrolling. Every event is a caller, and they all share the page's flight."
      file="orders/requests.ts"
      source={source}
    >
      <OrderList
        pages={data?.pages ?? []}
        hasNext={data?.hasNext ?? true}
        error={error}
        isFetching={isFetching}
        loadNext={() => void loadNext()}
      />
    </Lesson>
  )
}
