export type { ShareScope } from '../../core/src/internal.js'
export { acrossTabs } from './acrossTabs.js'
export type { AcrossTabsOptions } from './acrossTabs.js'
