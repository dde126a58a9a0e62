import type { UIEvent } from 'react'
import type { OrderPage } from '../../protocol'
import './OrderList.css'

/** How near to the end, in pixels, scrolling starts to ask for more. */
const LOOK_AHEAD = 240

interface Props {
  pages: OrderPage[]
  hasNext: boolean
  error?: { message?: string }
  isFetching: boolean
  loadNext: () => void
}

export function OrderList({ pages, hasNext, error, isFetching, loadNext }: Props) {
  const orders = pages.flatMap((page) => page.orders)

  function onScroll({ currentTarget: list }: UIEvent) {
    const remaining = list.scrollHeight - list.scrollTop - list.clientHeight
    // A server that has just failed is asked again by the button, not by every turn of the wheel.
    if (remaining < LOOK_AHEAD && !error) loadNext()
  }

  return (
    <section className="orders" aria-label="Orders" aria-busy={isFetching}>
      <ol tabIndex={0} onScroll={onScroll}>
        {orders.map(({ number, title, copies, dollars }) => (
          <li key={number}>
            <code>#{number}</code>
            <b>{title}</b>
            <small>{copies === 1 ? '1 copy' : `${copies} copies`}</small>
            <span>${dollars}</span>
          </li>
        ))}
      </ol>
      <footer>
        <p role="status">
          {hasNext ? `${orders.length} orders so far` : `All ${orders.length} orders`}
        </p>
        {error && <p role="alert">{error.message}</p>}
        {hasNext && (
          <button onClick={loadNext}>
            {isFetching ? 'Loading…' : error ? 'Try again' : 'Load more'}
          </button>
        )}
      </footer>
    </section>
  )
}
