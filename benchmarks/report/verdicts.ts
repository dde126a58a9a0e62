import { median } from 'simple-statistics'
import { FLOOR, OURS } from '../scenarios.js'
import { targets, type Target } from '../targets.js'
import { formatNumber } from './format.js'
import { findRow, pairedRatios, type Row } from './rows.js'

export interface Verdict {
  label: string
  goal: string
  /** Empty when the peer to compare with was capped, which does not count as met. */
  values: number[]
  met: boolean
}

function judge(target: Target, row: Row, rows: Row[]): Verdict {
  const ours = row.series.get(OURS)!
  const { label } = row

  if (target.kind === 'advantage') {
    // The fastest peer is the one that leaves us the smallest lead.
    const [closest] = [...row.series]
      .filter(([name]) =>
        target.over === 'the fastest peer' ? name !== OURS && name !== FLOOR : name === target.over,
      )
      .map(([name, series]) => ({ name, values: pairedRatios(series, ours) }))
      .filter(({ values }) => values.length > 0)
      .sort((a, b) => median(a.values) - median(b.values))
    return {
      label: `${label}: ${closest?.name ?? target.over} ÷ ours`,
      goal: `at least ${target.atLeast}`,
      values: closest?.values ?? [],
      met: closest !== undefined && median(closest.values) >= target.atLeast,
    }
  }

  const goal = `at most ${target.atMost}`
  if (target.kind === 'value') {
    return { label, goal, values: ours.values, met: median(ours.values) <= target.atMost }
  }

  const smaller = findRow(rows, { ...row, size: target.from })!
  const values = pairedRatios(ours, smaller.series.get(OURS)!)
  return {
    label: `${label} ÷ the same with ${formatNumber(target.from)}`,
    goal,
    values,
    met: median(values) <= target.atMost,
  }
}

/** Judges the targets of the scenarios that were run. */
export function verdictsOf(rows: Row[]): Verdict[] {
  return targets.flatMap((target) => {
    if (!rows.some(({ scenario }) => scenario === target.scenario)) return []
    const row = findRow(rows, target)
    if (!row) throw new Error(`No scenario measures the target ${JSON.stringify(target)}.`)
    return judge(target, row, rows)
  })
}
