import type { Sample } from './sample.js'

/** One set-up on one workload, alive from round to round so that its code stays warm. */
export interface Runner {
  sample(): Promise<Sample>
  /** Works even while a sample is running. */
  stop(): Promise<unknown>
}

/** A place to run workloads: Node or Chromium. */
export interface Host {
  version: string
  start(setUp: string, workload: string, size: number): Runner | Promise<Runner>
  close(): void | Promise<void>
}
