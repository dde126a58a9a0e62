// npm run bench -- [--rounds 7] [--cap 10] [--only <pattern>] [--chart] [--report-only]
//
//   --cap          the seconds a peer may take for one run: 10, or 3 with up to 3 rounds
//   --only         a regular expression for the names in scenarios.ts
//   --chart        writes docs/benchmarks.svg
//   --report-only  a missed target does not fail the run; a wrong result still does
//
// The report goes to stdout as Markdown, and progress to stderr.
import { writeFileSync } from 'node:fs'
import { createBrowserHost } from './browser/host.js'
import type { Host } from './host.js'
import { measure, type CappedAt } from './measure.js'
import { createNodeHost } from './node/host.js'
import { readOptions } from './options.js'
import { drawChart } from './report/chart.js'
import { rowsOf, type Row } from './report/rows.js'
import { describeSetting } from './report/setting.js'
import { formatReport } from './report/tables.js'
import { verdictsOf } from './report/verdicts.js'
import { timed } from './sample.js'
import { scenarios, type HostName } from './scenarios.js'

const hosts: Record<HostName, () => Host | Promise<Host>> = {
  node: () => createNodeHost('production'),
  development: () => createNodeHost('development'),
  chromium: createBrowserHost,
}

const { effort, names, chart, reportOnly } = readOptions()
const rows: Row[] = []
const hostVersions: string[] = []

for (const hostName of new Set(names.map((name) => scenarios[name].host))) {
  const host = await hosts[hostName]()
  const cappedAt: CappedAt = new Map()
  hostVersions.push(host.version)
  try {
    for (const name of names.filter((name) => scenarios[name].host === hostName)) {
      const [trials, elapsed] = await timed(() => measure(scenarios[name], host, effort, cappedAt))
      console.error(`${name}: ${Math.round(elapsed / 1_000)} s`)
      rows.push(...rowsOf(name, trials))
    }
  } finally {
    await host.close()
  }
}

const verdicts = verdictsOf(rows)
console.log(formatReport(describeSetting(effort, hostVersions), rows, verdicts))
if (chart)
  writeFileSync(
    new URL('../docs/benchmarks.svg', import.meta.url),
    drawChart(rows, effort.capSeconds),
  )
if (!reportOnly && verdicts.some(({ met }) => !met)) process.exitCode = 1
