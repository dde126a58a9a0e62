import { readFileSync, writeFileSync } from 'node:fs'
import { formatSizes, type Sizes } from '../bundleSizes.js'
import { OURS } from '../setUps.js'
import { drawChart } from './chart.js'
import type { Row } from './rows.js'
import { withLoadWarning } from './setting.js'
import { formatHeadlines, formatTables } from './tables.js'

const ROOT = new URL('../../', import.meta.url)
const BLOCK = /(<!-- bench:([\w-]+) -->)[^]*?(<!-- \/bench -->)/g

/** Replaces what stands between `<!-- bench:name -->` and `<!-- /bench -->`. */
function fill(path: string, blocks: Record<string, string>): void {
  const file = new URL(path, ROOT)
  const page = readFileSync(file, 'utf8')
  if (!page.match(BLOCK)) {
    throw new Error(`${path} has no <!-- bench:name --> and <!-- /bench --> to write between.`)
  }
  const filled = page.replace(BLOCK, (_block, start: string, name: string, end: string) => {
    if (name in blocks) return [start, blocks[name], end].join('\n\n')
    throw new Error(`${path} asks for "${name}". Use one of: ${Object.keys(blocks).join(', ')}.`)
  })
  writeFileSync(file, filled)
}

/** Writes the figures of a full run into the docs, the chart and the README. */
export function publish(run: { setting: string; rows: Row[]; sizes: Sizes; capSeconds: number }) {
  const { setting, rows, sizes, capSeconds } = run
  const headlines = formatHeadlines(rows, {
    [OURS]: sizes.oursAdded,
    'TanStack Query': sizes.tanstackQuery,
    'RTK Query': sizes.rtkQueryAdded,
    SWR: sizes.swr,
  })
  writeFileSync(new URL('docs/benchmarks.svg', ROOT), drawChart(rows, capSeconds))
  fill('docs/benchmarks.md', { setting, sizes: formatSizes(sizes), ...formatTables(rows) })
  fill('README.md', { headlines: withLoadWarning(headlines) })
}
