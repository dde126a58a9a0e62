import { useMutation, useRequest } from 'redux-inflight/react'
import type { BasketLine } from '../../protocol'
import { network } from '../app/network'
import { Lesson } from '../ui/Lesson'
import { LoadCard } from '../ui/LoadCard'
import { BasketRow } from './BasketRow'
import { OutboxCard } from './OutboxCard'
import { addCopy, getBasket } from './requests'
import source from './requests.ts?raw'

export function BasketPage() {
  const basket = useRequest(getBasket, undefined, { refetchOnReconnect: network })

  return (
    <Lesson
      title="Offline, and nothing lost"
      lead="Go offline, add some copies, and reload. The writes wait in the outbox. Back online, each is sent in turn and counts once."
      file="basket/requests.ts"
      source={source}
    >
      <div className="basket">
        <LoadCard name="basket" load={basket}>
          {(lines) => (
            <ul>
              {lines.map((line) => (
                <DurableRow key={line.bookId} line={line} />
              ))}
            </ul>
          )}
        </LoadCard>
        <OutboxCard />
      </div>
    </Lesson>
  )
}

function DurableRow({ line }: { line: BasketLine }) {
  const { mutate, error } = useMutation(addCopy)
  // A write that was stored and then failed is the outbox card's to show.
  const refusal = error?.name === 'OutboxError' ? error : undefined

  return <BasketRow line={line} error={refusal} onAdd={(copy) => void mutate(copy)} />
}
