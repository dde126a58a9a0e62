export { acrossTabs } from './acrossTabs.js'
export type { AcrossTabsOptions } from './acrossTabs.js'
