// A test runner for Stryker that keeps Jest and the dependencies loaded from mutant to mutant.
import { readFileSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { commonTokens, declareFactoryPlugin, PluginKind } from '@stryker-mutator/api/plugin'
import { DryRunStatus, MutantRunStatus, TestStatus } from '@stryker-mutator/api/test-runner'
import { ownMs } from './clocks.js'
import { createOrder, durationOf } from './order.js'
import { discardSandboxOf, runTests } from './sandboxes.js'
import { readSurvivors } from './survivors.js'
import { findKill } from './trial.js'

/** Stryker makes one dry run. Its other processes, and restarted ones, read the result here. */
const DRY_RUN_FILE = 'dry-run.json'

/** Runs a file with no mutant, and returns its tests with the hits each makes on each mutant. */
async function survey(file, isSandboxNew = false) {
  const mutantCoverage = { static: {}, perTest: {} }
  const { passed, failure } = await runTests({ file, probe: { mutantCoverage } })
  if (failure && !isSandboxNew) {
    // An earlier file can spoil a dependency, as a server render does to React's contexts.
    await discardSandboxOf(file)
    return survey(file, true)
  }
  if (failure) throw new Error(`${file} fails at test ${failure.position}: ${failure.message}`)

  // Modules are evaluated afresh for each run, so what runs as they load counts for every test.
  return passed.map((test) => {
    const id = `${file}#${test.position}`
    const hits = { ...mutantCoverage.static }
    for (const [mutant, count] of Object.entries(mutantCoverage.perTest[id] ?? {}))
      hits[mutant] = (hits[mutant] ?? 0) + count
    return { ...test, id, file, hits }
  })
}

function createRunner({ warmJest, incrementalFile, force }) {
  const { root, testFiles, secondsPerMutant, control } = warmJest
  process.env.NODE_ENV = 'test'
  const untriedOn = force ? () => () => true : readSurvivors(resolve(root, incrementalFile), root)
  let order

  return {
    capabilities: () => ({ reloadEnvironment: true }),

    async dryRun() {
      const tests = []
      for (const file of testFiles) tests.push(...(await survey(file)))
      writeFileSync(DRY_RUN_FILE, JSON.stringify(tests))
      return {
        status: DryRunStatus.Complete,
        tests: tests.map(({ id, name, file, ms }) => ({
          id,
          name,
          fileName: resolve(file),
          timeSpentMs: ms,
          status: TestStatus.Success,
        })),
        mutantCoverage: {
          static: {},
          perTest: Object.fromEntries(tests.map(({ id, hits }) => [id, hits])),
        },
      }
    },

    async mutantRun({ activeMutant }) {
      order ??= createOrder(JSON.parse(readFileSync(DRY_RUN_FILE, 'utf8')))
      let deadline
      let nrOfTests = 0

      for (const batch of order.batchesFor(activeMutant, untriedOn(activeMutant))) {
        if (deadline && ownMs() + durationOf(batch) / 2 > deadline) continue
        nrOfTests += batch.length
        const kill = await findKill(batch, control ? 'none' : activeMutant.id)
        // The first batch may have had to set up a sandbox, which must not use up the time.
        deadline ??= ownMs() + (secondsPerMutant ?? Infinity) * 1000
        if (!kill) continue
        order.noteKiller(kill.test)
        return {
          status: MutantRunStatus.Killed,
          killedBy: [kill.test.id],
          failureMessage: kill.message.slice(0, 300),
          nrOfTests,
        }
      }
      return { status: MutantRunStatus.Survived, nrOfTests }
    },
  }
}
createRunner.inject = [commonTokens.options]

export const strykerPlugins = [
  declareFactoryPlugin(PluginKind.TestRunner, 'warm-jest', createRunner),
]
export const strykerValidationSchema = { properties: { warmJest: { type: 'object' } } }
