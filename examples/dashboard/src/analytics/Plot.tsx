import type { ChartSpec } from './charts'

/** Draws values in a 100 by 100 box, which CSS stretches to fit the card. */
export function Plot({ values, shape }: { values: number[]; shape: ChartSpec['shape'] }) {
  const max = Math.max(...values)
  const heights = values.map((value) => (value / max) * 96)

  return (
    <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden>
      {shape === 'bars' ? <Bars heights={heights} /> : <Area heights={heights} />}
    </svg>
  )
}

function Bars({ heights }: { heights: number[] }) {
  const step = 100 / heights.length
  return heights.map((height, day) => (
    <rect key={day} x={day * step} y={100 - height} width={step * 0.65} height={height} />
  ))
}

function Area({ heights }: { heights: number[] }) {
  const step = 100 / (heights.length - 1)
  const points = heights.map((height, day) => `${day * step},${100 - height}`).join(' ')
  return (
    <>
      <polygon points={`0,100 ${points} 100,100`} />
      <polyline points={points} />
    </>
  )
}
