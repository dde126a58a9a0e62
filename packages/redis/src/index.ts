export { acrossProcesses } from './acrossProcesses.js'
export type { AcrossProcessesOptions } from './acrossProcesses.js'
