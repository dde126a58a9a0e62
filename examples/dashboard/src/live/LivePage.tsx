import { useStream } from 'redux-inflight/react'
import { Lesson } from '../ui/Lesson'
import { LiveActions } from './LiveActions'
import { CARD_NAMES, LiveCard, type CardName } from './LiveCard'
import { getSales } from './requests'
import source from './requests.ts?raw'

export function LivePage() {
  return (
    <Lesson
      title="Three cards, one connection"
      lead="All cards and all tabs read one stream. Drop it, or go offline: the shop sells on, and the stream resumes where it stopped."
      file="live/requests.ts"
      source={source}
    >
      {CARD_NAMES.map((name) => (
        <SharedCard key={name} name={name} />
      ))}
      <LiveActions />
    </Lesson>
  )
}

function SharedCard({ name }: { name: CardName }) {
  return <LiveCard name={name} stream={useStream(getSales)} />
}
