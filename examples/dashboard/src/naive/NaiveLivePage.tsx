import { useStream } from 'redux-inflight/react'
import { LiveActions } from '../live/LiveActions'
import { CARD_NAMES, LiveCard, type CardName } from '../live/LiveCard'
import { Lesson } from '../ui/Lesson'
import { getOwnSales } from './sales'
import source from './sales.ts?raw'

export function NaiveLivePage() {
  return (
    <Lesson
      title="Three cards, three connections"
      lead="Every card in every tab connects by itself. A browser allows six connections to this server, so a third tab cannot even load."
      file="naive/sales.ts"
      source={source}
    >
      {CARD_NAMES.map((name) => (
        <NaiveCard key={name} name={name} />
      ))}
      <LiveActions />
    </Lesson>
  )
}

function NaiveCard({ name }: { name: CardName }) {
  return <LiveCard name={name} stream={useStream(getOwnSales, name)} />
}
