import { runInThisContext } from 'node:vm'

/** Unlike Jest's `require`, Node's own loads packages that are published as ES modules only. */
export const requireNatively = runInThisContext('process')
  .getBuiltinModule('node:module')
  .createRequire(__filename)
