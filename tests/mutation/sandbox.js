import { Console } from 'node:console'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { Writable } from 'node:stream'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { ModernFakeTimers } from '@jest/fake-timers'
import { createScriptTransformer } from '@jest/transform'
import { readConfig } from 'jest-config'
import { ownMs } from './clocks.js'
import { saveGlobals, trackTimers } from './leftovers.js'
import { createLoader } from './modules.js'
import { watch } from './watchdog.js'

const require = createRequire(import.meta.url)
const { default: Runtime } = require('jest-runtime')

const silent = new Console(new Writable({ write: (_chunk, _encoding, done) => done() }))

async function readProject() {
  const options = {
    rootDir: process.cwd(),
    roots: ['<rootDir>/packages'],
    transform: {},
    moduleNameMapper: {
      '^redux-inflight$': '<rootDir>/packages/redux/src/index.ts',
      '^redux-inflight/(\\w+)$': '<rootDir>/packages/$1/src/index.ts',
      '^(\\.\\.?/.*)\\.js$': '$1',
    },
    globals: { REACT_MAJOR: 19 },
    testEnvironmentOptions: { globalsCleanup: 'off' },
  }
  const { projectConfig, globalConfig } = await readConfig({}, options, false, process.cwd())
  const { resolver } = await Runtime.createContext(projectConfig, { maxWorkers: 1 })
  const transformer = await createScriptTransformer(projectConfig)
  return { projectConfig, globalConfig, resolver, transformer }
}

let project

const testsIn = (block) => block.children.flatMap((child) => (child.fn ? child : testsIn(child)))
const nameOf = ({ parent, name }) => (parent.parent ? `${nameOf(parent)} ${name}` : name)

function keepOnly(block, tests) {
  block.children = block.children.filter((child) =>
    child.fn ? tests.has(child) : keepOnly(child, tests),
  )
  return block.children.length > 0
}

/** One Jest environment, with Jest's own circus, `expect`, mocks and fake timers, for many runs. */
export async function createSandbox(environmentName) {
  const { projectConfig, globalConfig, resolver, transformer } = await (project ??= readProject())
  const exported = require(
    environmentName.startsWith('.')
      ? resolve(environmentName)
      : `jest-environment-${environmentName}`,
  )
  const Environment = exported.TestEnvironment ?? exported
  const environment = new Environment({ projectConfig, globalConfig }, { console: silent })
  await environment.setup()

  const { global } = environment
  global.console = silent
  global.Error.stackTraceLimit = 10
  const timers = trackTimers(global)
  // The fake timers yield through the `setTimeout` that they find as they are made.
  environment.fakeTimersModern = new ModernFakeTimers({ config: projectConfig, global })
  const here = import.meta.filename
  const runtime = new Runtime(
    ...[projectConfig, environment, resolver, transformer, new Map(), {}, here, globalConfig],
  )
  const circus = runtime.requireInternalModule(require.resolve('jest-circus'))
  const { jestExpect } = runtime.requireInternalModule(require.resolve('@jest/expect'))
  const globals = { ...circus.default, expect: jestExpect }
  Object.assign(global, globals)
  runtime.setGlobalsForRuntime(globals)
  const { jest } = runtime.requireModuleOrMock(here, '@jest/globals')

  const load = createLoader({ environment, runtime, resolver, jest })
  const restoreGlobals = saveGlobals(global)

  /**
   * Runs the tests of `file` at the positions `only`, or all, until one fails. `probe` is the
   * object through which instrumented code reports coverage and learns which mutant is active.
   */
  async function run({ file, only, probe, expectedMs }) {
    const passed = []
    let position, failure
    const fail = (error) => (failure ??= { position, message: String(error?.message ?? error) })
    const watchdog = watch({ probe, timers, expectedMs, fail })
    let onEvent

    try {
      circus.resetState()
      global.__stryker__ = probe
      global.beforeEach(() => void jest.restoreAllMocks())
      load(resolve(file))

      // The watchdog ends a hung test, by clocks that a busy machine does not stretch.
      const { rootDescribeBlock } = Object.assign(circus.getState(), { testTimeout: 600_000 })
      const tests = testsIn(rootDescribeBlock)
      if (only) keepOnly(rootDescribeBlock, new Set(only.map((index) => tests[index])))

      let startedAt
      onEvent = ({ name, test, hook }) => {
        if (name === 'hook_start') hook.fn = watchdog.guard((hook.unguarded ??= hook.fn))
        if (name === 'test_start' && failure) test.mode = 'skip'
        if (name === 'test_started') {
          position = tests.indexOf(test)
          probe.currentTestId = `${file}#${position}`
          test.fn = watchdog.guard(test.fn)
          startedAt = ownMs()
        }
        if (name === 'test_done') {
          probe.currentTestId = undefined
          if (test.errors.length > 0) fail([test.errors[0]].flat()[0])
          else passed.push({ position, name: nameOf(test).split('\n')[0], ms: ownMs() - startedAt })
        }
      }
      circus.addEventHandler(onEvent)
      const { unhandledErrors } = await circus.run()
      unhandledErrors.forEach(fail)
      await nextTurn()
      watchdog.reportRejections()
    } catch (error) {
      fail(error)
    }

    const result = { passed, failure }
    circus.removeEventHandler(onEvent)
    jest.restoreAllMocks()
    jest.useRealTimers()
    await timers.clear()
    watchdog.stop()
    restoreGlobals()
    return result
  }

  return { run, close: () => environment.teardown() }
}
