export type { Source } from './base/source.js'
export { isCancelled } from './errors/causes.js'
export { CycleError } from './errors/errors.js'
export type { CallOptions } from './flight/call.js'
export type { Filter } from './flight/filter.js'
export type { FlightStatus } from './flight/flight.js'
export type {
  CallerPromise,
  Loader,
  LoaderContext,
  Policy,
  Progress,
  ProgressAmount,
  ProgressOptions,
  Run,
  RunOptions,
  WithArg,
} from './flight/loader.js'
export { createRegistry } from './flight/registry.js'
export type { CoreRegistry, FlightEvent, Registry } from './flight/registry.js'
export { batch } from './helpers/batch.js'
export type { BatchOptions } from './helpers/batch.js'
export { dedupe } from './helpers/dedupe.js'
export type { Deduped, DedupeOptions } from './helpers/dedupe.js'
export { MemoPromise } from './helpers/memoPromise.js'
export { createSharedPromise } from './helpers/sharedPromise.js'
export type { SharedPromise } from './helpers/sharedPromise.js'
export { keyOf } from './keys/key.js'
export { debounce } from './policies/debounce.js'
export type { LaneOptions } from './policies/lanes.js'
export { latest } from './policies/latest.js'
export { limit } from './policies/limit.js'
export { queue } from './policies/queue.js'
export { retry } from './policies/retry.js'
export type { RetryOptions } from './policies/retry.js'
export { throttle } from './policies/throttle.js'
export { timeout, TimeoutError } from './policies/timeout.js'
export { validate, ValidationError } from './policies/validate.js'
export type { Issue as ValidationIssue, Schema as ValidationSchema } from './policies/validate.js'
export { whenOnline } from './policies/whenOnline.js'
