export type { ShareScope } from '../../core/src/internal.js'
export { acrossProcesses } from './acrossProcesses.js'
export type { AcrossProcessesOptions } from './acrossProcesses.js'
export type { RedisClient } from './client.js'
