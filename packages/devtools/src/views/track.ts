import { h } from '../inspector/dom.js'
import type { FlightRecord } from '../journal/flightRecord.js'

const MAX_DOTS = 12
/** The pixels between the dots of callers that came together. */
const DOT_SPACING = 8

/** The stretch of the busy clock that a track's width stands for. */
export interface Scale {
  readonly from: number
  readonly to: number
}

/** The scale that fits these flights. One that began long before the others runs off the edge. */
export function scaleFor(records: readonly FlightRecord[], now: number): Scale {
  const brief = records.filter(({ kind }) => kind !== 'stream')
  const fitted = brief.length ? brief : records
  const from = Math.min(...fitted.map(({ askedAt }) => askedAt))
  const to = Math.max(...fitted.map(({ endedAt = now }) => endedAt))
  return { from, to: from + Math.max(to - from, 20) * 1.04 }
}

/** Draws a flight as a bar, thin while it waits, with a dot for each caller. */
export function paintTrack(track: Element, record: FlightRecord, { from, to }: Scale): void {
  const percent = (at = to) => Math.max(0, Math.min(100, (100 * (at - from)) / (to - from)))
  const end = record.endedAt ?? (record.kind === 'stream' ? to : from + (to - from) / 1.04)
  const stretch = (kind: string, start: number, stop = end) => ({
    kind,
    left: `${percent(start)}%`,
    width: `${percent(stop) - percent(start)}%`,
  })
  const start = percent(record.askedAt)
  const parts = [
    stretch('span', record.askedAt),
    ...record.waits.map((wait) => stretch('wait', wait.from, wait.to)),
    ...record.arrivals.slice(0, MAX_DOTS).map(({ at }, index) => ({
      kind: 'caller',
      left: `max(${percent(at)}%, ${start}% + ${4 + index * DOT_SPACING}px)`,
      width: '',
    })),
  ]
  while (track.children.length < parts.length) track.append(h('span'))
  parts.forEach(({ kind, left, width }, index) => {
    const part = track.children[index] as HTMLElement
    part.className = kind
    Object.assign(part.style, { left, width })
  })
}
