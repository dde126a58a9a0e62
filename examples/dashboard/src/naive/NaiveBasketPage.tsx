import { invalidateRequests } from 'redux-inflight'
import type { BasketLine } from '../../protocol'
import { useAppDispatch } from '../app/hooks'
import { useThunk } from '../app/useThunk'
import { BasketRow } from '../basket/BasketRow'
import { Lesson } from '../ui/Lesson'
import { LoadCard } from '../ui/LoadCard'
import { fetchBasket, sendCopy } from './basket'
import source from './basket.ts?raw'
import { cardKey } from './thunks'
import { useCalls } from './useCalls'

export function NaiveBasketPage() {
  const dispatch = useAppDispatch()
  const basket = useThunk(fetchBasket, undefined, cardKey('basket'))

  function reload() {
    // Otherwise the card could join its own earlier load, which began before this write.
    dispatch(invalidateRequests())
    basket.refetch()
  }

  return (
    <Lesson
      title="Offline, and lost"
      lead="Go offline and add a copy. The write fails, and nothing sends it when the network is back."
      file="naive/basket.ts"
      source={source}
    >
      <div className="basket">
        <LoadCard name="basket" load={basket}>
          {(lines) => (
            <ul>
              {lines.map((line) => (
                <NaiveRow key={line.bookId} line={line} onAdded={reload} />
              ))}
            </ul>
          )}
        </LoadCard>
      </div>
    </Lesson>
  )
}

function NaiveRow({ line, onAdded }: { line: BasketLine; onAdded: () => void }) {
  const { call, error } = useCalls(sendCopy)

  return <BasketRow line={line} error={error} onAdd={(copy) => call(copy, onAdded)} />
}
