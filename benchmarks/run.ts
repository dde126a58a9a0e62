// npm run bench -- [--rounds 15] [--report-only]
//
// Every round samples every trial once. A ratio is taken within a round, so that a busy moment on
// the machine slows both of its sides. A missed target fails the run, except with --report-only.
import { buildSync } from 'esbuild'
import { once } from 'node:events'
import { cpus } from 'node:os'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { Worker } from 'node:worker_threads'
import { median, quantile } from 'simple-statistics'
import { targets, type Trial } from './targets.js'

const WARM_UP_ROUNDS = 3

const labelOf = (trial: Trial) => trial.join(', ')

/** Bundles all contenders alike, as an app's production build would. */
function bundleWorker(): string {
  const { outputFiles } = buildSync({
    entryPoints: [fileURLToPath(new URL('worker.ts', import.meta.url))],
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    define: { 'process.env.NODE_ENV': '"production"' },
    // Without the repository's path aliases, `redux-inflight` resolves to the built package.
    tsconfigRaw: {},
    write: false,
  })
  return outputFiles[0]!.text
}

/** Each trial's time in each round, by the trial's label. */
async function measure(trials: Trial[], rounds: number): Promise<Map<string, number[]>> {
  const code = bundleWorker()
  const runs = [...new Map(trials.map((trial) => [labelOf(trial), trial]))].map(
    ([label, workerData]) => ({
      label,
      worker: new Worker(code, { eval: true, execArgv: [], workerData }),
      times: [] as number[],
    }),
  )
  try {
    for (let round = -WARM_UP_ROUNDS; round < rounds; round += 1) {
      for (const { worker, times } of round % 2 === 0 ? runs : runs.toReversed()) {
        worker.postMessage('sample')
        const [time] = (await once(worker, 'message')) as [number]
        if (round >= 0) times.push(time)
      }
    }
  } finally {
    await Promise.all(runs.map(({ worker }) => worker.terminate()))
  }
  return new Map(runs.map(({ label, times }) => [label, times]))
}

function summarize(values: number[]) {
  const at = (share: number) => Number(quantile(values, share).toFixed(2))
  return { median: at(0.5), p25: at(0.25), p75: at(0.75) }
}

const { values: options } = parseArgs({
  options: { rounds: { type: 'string', default: '15' }, 'report-only': { type: 'boolean' } },
})
const rounds = Number(options.rounds)
if (!Number.isInteger(rounds) || rounds < 1) {
  throw new TypeError(`--rounds must be a positive integer, but it is "${options.rounds}".`)
}

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}, ${rounds} rounds`)
const times = await measure(
  targets.flatMap(({ trial, baseline }) => [baseline, trial]),
  rounds,
)

console.log('\nMilliseconds')
console.table(Object.fromEntries([...times].map(([label, each]) => [label, summarize(each)])))

const verdicts = targets.map(({ name, trial, baseline, atMost }) => {
  const baselineTimes = times.get(labelOf(baseline))!
  const ratios = times.get(labelOf(trial))!.map((time, round) => time / baselineTimes[round]!)
  const verdict =
    atMost === undefined ? undefined : { 'at most': atMost, met: median(ratios) <= atMost }
  return [name, { ...summarize(ratios), ...verdict }] as const
})
console.log('\nRatios of time, paired by round')
console.table(Object.fromEntries(verdicts))

if (!options['report-only'] && verdicts.some(([, { met }]) => met === false)) process.exitCode = 1
