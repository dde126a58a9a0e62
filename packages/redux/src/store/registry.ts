import { contextExtensionOf, createKernel, registryOf } from '../../../core/src/internal.js'
import type { Registry } from './contextTypes.js'
import { refuseWithoutMiddleware } from './findLink.js'

/**
 * Creates the registry of one store. Give it to `createInflightMiddleware`, and to thunks as
 * `extra.requests`.
 */
export function createRegistry(): Registry {
  const kernel = createKernel()
  // The middleware puts the real ones in their place.
  const members = { dispatch: refuseWithoutMiddleware, getState: refuseWithoutMiddleware }
  contextExtensionOf(kernel).membersFor = () => members
  return registryOf(kernel) as Registry
}
