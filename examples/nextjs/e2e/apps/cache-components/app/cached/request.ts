import { createRequest } from 'redux-inflight'

// The API is not running during the build, so this says where it ran instead.
export const getOrigin = createRequest('origin', (_: void) =>
  Promise.resolve(typeof window === 'undefined' ? (process.env.NEXT_PHASE ?? 'server') : 'browser'),
)
