import { median } from 'simple-statistics'
import { units } from '../sample.js'
import { contendersIn, OURS, type ContenderName } from '../scenarios.js'
import { formatNumber, formatSpread, formatTable } from './format.js'
import { findRow, pairedRatios, type Row, type Series } from './rows.js'
import type { Verdict } from './verdicts.js'

type Cell = (row: Row, contender: ContenderName, series: Series) => string

const NOTES =
  'Figures are medians, with the first and third quartiles in brackets. Ratios are taken within a round. ' +
  '"capped": one run, set-up and checks included, was stopped at the cap. ' +
  '"not run": the peer had been capped on as many keys or fewer. ' +
  '"n=": a slow peer ran in that many rounds only.'

const isCount = ({ metric }: Row) => metric === 'renders' || metric === 'warnings'

const valueCell: Cell = (row, _contender, { values }) => {
  const unit = isCount(row) ? '' : ` ${units[row.metric]}`
  const ranInAll = values.length === row.series.get(OURS)!.values.length
  return formatNumber(median(values)) + unit + (ranInAll ? '' : `, n=${values.length}`)
}

const advantageCell: Cell = (row, _contender, series) =>
  formatSpread(pairedRatios(series, row.series.get(OURS)!))

function section(title: string, rows: Row[], columns: readonly ContenderName[], cell: Cell) {
  if (rows.length === 0) return []
  const body = rows.map((row) => [
    row.label,
    ...columns.map((contender) => {
      const series = row.series.get(contender)!
      return series.missing ?? cell(row, contender, series)
    }),
  ])
  return [`### ${title}`, formatTable(['Workload', ...columns], body)]
}

function hostSections(title: string, rows: Row[], contenders: readonly ContenderName[]) {
  const peers = contenders.filter((name) => name !== OURS)
  const tenthOf = (row: Row) => findRow(rows, { ...row, size: row.size / 10 })
  const grown = rows.filter((row) => row.metric !== 'heap' && tenthOf(row))
  const growthCell: Cell = (row, contender, series) => {
    const smaller = tenthOf(row)!.series.get(contender)!
    return smaller.missing ?? formatSpread(pairedRatios(series, smaller))
  }
  const compared = rows.filter((row) => !isCount(row))
  return [
    ...section(title, rows, contenders, valueCell),
    ...section(
      `${title}: each peer ÷ ${OURS} (above 1, the peer costs more)`,
      compared,
      peers,
      advantageCell,
    ),
    ...section(`${title}: time ÷ the time with a tenth of the keys`, grown, contenders, growthCell),
  ]
}

function targetSection(verdicts: Verdict[]) {
  if (verdicts.length === 0) return []
  const body = verdicts.map(({ label, values, goal, met }) => [
    label,
    values.length > 0 ? formatSpread(values) : 'no figure for the peer',
    goal,
    met ? 'yes' : '**no**',
  ])
  return ['### Targets', formatTable(['Measure', 'Result', 'Target', 'Met'], body)]
}

/** The whole report, in Markdown. */
export function formatReport(setting: string, rows: Row[], verdicts: Verdict[]): string {
  const inNode = rows.filter(({ host }) => host !== 'chromium')
  const inChromium = rows.filter(({ host }) => host === 'chromium')
  return [
    setting,
    NOTES,
    ...hostSections('Node', inNode, contendersIn.node),
    ...hostSections('Chromium, mount to data', inChromium, contendersIn.chromium),
    ...targetSection(verdicts),
  ].join('\n\n')
}
