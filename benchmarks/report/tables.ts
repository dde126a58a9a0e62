import { median, quantile } from 'simple-statistics'
import { units } from '../sample.js'
import type { ScenarioName } from '../scenarios.js'
import { CONTENDERS, contenderOf, OURS, PEERS, type ContenderName } from '../setUps.js'
import { formatNumber, formatSpread, formatTable } from './format.js'
import { findRow, isCount, leadIn, pairedRatios, type Row, type Series } from './rows.js'

/** The README's rows. Each is its scenario at the largest size. */
const HEADLINES: ScenarioName[] = [
  'joins',
  'hits',
  'distinct',
  'heap',
  'mount-distinct',
  'mount-distinct-together',
]

function valueCell(row: Row, series: Series | undefined): string {
  if (!series) return ''
  const unit = isCount(row) ? '' : ` ${units[row.metric]}`
  return series.missing ?? formatNumber(median(series.values)) + unit
}

const cellsOf = (row: Row, columns: readonly ContenderName[]) => [
  row.label,
  ...columns.map((name) => valueCell(row, row.series.get(name))),
]

function comparison(rows: Row[]): string {
  const columns = CONTENDERS.filter((name) => rows.some(({ series }) => series.has(name)))
  const body = rows.map((row) => {
    const lead = leadIn(row)
    return [...cellsOf(row, columns), lead ? formatSpread(lead.ratios) : '']
  })
  return formatTable(['Workload', ...columns, 'Best peer ÷ ours'], body)
}

/** A line for each workload, which sets its cost beside the cost at a tenth of its size. */
function growth(rows: Row[]): string {
  const body = rows.flatMap((row) => {
    const tenth = findRow(rows, { ...row, size: row.size / 10 })
    if (!tenth) return []
    const [large, small] = [row.series.get(OURS)!, tenth.series.get(OURS)!]
    const ratios = pairedRatios(large, small)
    return [[row.label, valueCell(row, large), valueCell(tenth, small), formatSpread(ratios)]]
  })
  return formatTable(['Workload', 'Cost', 'At a tenth of the size', 'Ratio'], body)
}

/** A line for each set-up of the contenders that have several, and a column for each row. */
function everySetUp(rows: Row[]): string {
  const all = [...new Set(rows.flatMap((row) => row.setUps.map(({ setUp }) => setUp)))]
  const groups = PEERS.map((peer) => all.filter((setUp) => contenderOf(setUp) === peer))
  const body = groups
    .filter((group) => group.length > 1)
    .flat()
    .map((setUp) => [
      setUp,
      ...rows.map((row) =>
        valueCell(
          row,
          row.setUps.find((series) => series.setUp === setUp),
        ),
      ),
    ])
  return formatTable(['Set-up', ...rows.map(({ label }) => label)], body)
}

/** Lists the rows that a peer wins, and those whose quartiles lie on both sides of a tie. */
function losses(rows: Row[]): string {
  const items = rows.flatMap((row) => {
    const lead = leadIn(row)
    if (!lead || quantile(lead.ratios, 0.25) > 1) return []
    const isLost = quantile(lead.ratios, 0.75) < 1
    return `- ${row.label}: ${lead.peer} ${isLost ? '**wins**' : 'is level, within the noise'}.`
  })
  return items.join('\n') || 'No peer wins a row, or comes level.'
}

/** The README's table. `sizes` has the bytes that each library adds to a Redux app. */
export function formatHeadlines(
  rows: Row[],
  sizes: Partial<Record<ContenderName, number>>,
): string {
  const columns = [OURS, ...PEERS] as const
  const body = HEADLINES.map((name) =>
    cellsOf(
      rows.findLast(
        (row) => row.scenario === name && (row.metric === 'time' || row.metric === 'heap'),
      )!,
      columns,
    ),
  )
  const kilobytes = columns.map((name) => `${(sizes[name]! / 1_000).toFixed(1)} kB`)
  return formatTable(['', ...columns], [...body, ['Added to a Redux app, gzipped', ...kilobytes]])
}

/** The tables of a run in Markdown, by name. One whose workloads did not run is left out. */
export function formatTables(rows: Row[]): Record<string, string> {
  const named = (pattern: RegExp) => rows.filter(({ scenario }) => pattern.test(scenario))
  const inChromium = named(/^mount-/)
  const tables: [name: string, rows: Row[], format: (rows: Row[]) => string][] = [
    ['node', named(/^(?!mount-|scale-|growth-)/), comparison],
    ['scale', named(/^scale-/), comparison],
    ['growth', named(/^growth-/), growth],
    ['chromium', inChromium, comparison],
    ['losses', named(/^(?!growth-)/), losses],
    ['node-set-ups', named(/^(joins|hits|distinct)$/), everySetUp],
    ['chromium-set-ups', inChromium.filter((row) => !isCount(row)), everySetUp],
  ]
  return Object.fromEntries(
    tables.filter(([, own]) => own.length > 0).map(([name, own, format]) => [name, format(own)]),
  )
}
