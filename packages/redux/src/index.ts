export * from '../../core/src/index.js'
export { cancelRequests, invalidateRequests, resetRequests } from './actions.js'
export type { ActionMatcher } from './actions.js'
export { createRegistry } from './registry.js'
export type { Registry } from './registry.js'
export type { RequestContext, RunContext, StoreTypes } from './context.js'
export { createRequest } from './createRequest.js'
export type { RequestState } from './entries.js'
export { createInflightMiddleware } from './middleware.js'
export type { MiddlewareOptions } from './middleware.js'
export { createMutation } from './mutation/createMutation.js'
export type { CreateMutation, Mutation, MutationOptions } from './mutation/types.js'
export { createPagedRequest } from './paged/createPagedRequest.js'
export type { CreatePagedRequest, PagedOptions, PagedRequest, Pages } from './paged/types.js'
export { inflightReducer } from './reducer.js'
export type {
  CreateRequest,
  DeclaredRequest,
  Patch,
  RequestOptions,
  RequestThunk,
} from './request.js'
export { createSharedAsyncThunk } from './sharedThunk/createSharedAsyncThunk.js'
export type { CreateSharedAsyncThunk } from './sharedThunk/types.js'
export { skipToken } from './skipToken.js'
export type { SkipToken } from './skipToken.js'
export type { InflightState } from './slice.js'
export type { StoredError } from './storedError.js'
