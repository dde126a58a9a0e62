import { createRegistry as createCoreRegistry } from '../../core/src/registry.js'
import type { Registry as CoreRegistry } from '../../core/src/registry.js'
import type { RunContext } from './context.js'
import { kernelOf, refuseWithoutMiddleware } from './findLink.js'

/** Holds the flights of one store. */
export type Registry = CoreRegistry<RunContext>

/**
 * Creates the registry of one store. Give it to `createInflightMiddleware`, and to thunks as
 * `extra.requests`.
 */
export function createRegistry(): Registry {
  const requests = createCoreRegistry()
  kernelOf(requests)!.extendContext = (context) =>
    Object.assign(context, { dispatch: refuseWithoutMiddleware, getState: refuseWithoutMiddleware })
  const { run } = requests
  const runInStore: typeof run = (key, load, options) => {
    // A call made in reaction to a logout must not join a flight from before it.
    kernelOf(requests)!.link?.adopt()
    return run(key, load, options)
  }
  return Object.assign(requests, { run: runInStore }) as Registry
}
