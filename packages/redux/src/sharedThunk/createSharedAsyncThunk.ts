import { createAsyncThunk } from '@reduxjs/toolkit'
import { checkFunction, checkProgressListener } from '../../../core/src/internal.js'
import { asCreator } from '../request/creator.js'
import { invalidateOnOf } from '../request/invalidateOn.js'
import { warnOfUnknownOptions } from '../request/unknownOptions.js'
import type { Thunk } from '../store/types.js'
import { warnOnce } from '../store/warn.js'
import { hostOf } from './host.js'
import { checkThunkOptions } from './options.js'
import type { ThunkOptions } from './options.js'
import { withPoliciesInside } from './payload.js'
import type { PayloadCreator } from './payload.js'
import type { Definition, ThunkRun } from './run.js'
import { sharingOf } from './sharing.js'
import type { CreateSharedAsyncThunk, SharedCallOptions } from './types.js'

function defineSharedThunk(
  typePrefix: string,
  payloadCreator: PayloadCreator,
  options?: ThunkOptions,
) {
  checkFunction('A payload creator', payloadCreator)
  checkThunkOptions(typePrefix, options)
  const actions = createAsyncThunk(typePrefix, payloadCreator as never, options)
  // This goes inside the policies, which give each attempt a `dispatch` of its own.
  const observed: PayloadCreator = (arg, context) =>
    payloadCreator(arg, (context.flight.job as ThunkRun).observe(context))
  const definition: Definition = {
    actions,
    create: withPoliciesInside(observed, options?.policies),
    options,
  }

  function createThunk(arg: unknown, callOptions?: SharedCallOptions): Thunk {
    if (process.env.NODE_ENV !== 'production')
      warnOfUnknownOptions(`A call of "${typePrefix}"`, callOptions, [
        'signal',
        'force',
        'onProgress',
      ])
    checkProgressListener(callOptions?.onProgress)
    return (dispatch, getState, extra) => {
      const host = hostOf(dispatch, getState, extra)
      if (options?.invalidateOn) {
        if (host.link) invalidateOnOf(host.link).watch(typePrefix, options.invalidateOn)
        else if (process.env.NODE_ENV !== 'production') warnOfMissingMiddleware(definition)
      }
      return sharingOf(definition, host).call(host, arg, callOptions ?? {})
    }
  }
  return Object.assign(createThunk, actions)
}

function warnOfMissingMiddleware(definition: Definition): void {
  warnOnce(
    definition,
    'invalidateOn',
    `"${definition.actions.typePrefix}" has \`invalidateOn\`, which does nothing in this store. ` +
      'Add createInflightMiddleware(requests) and the extra argument { requests }, or call the ' +
      'thunk with { force: true } after a write.',
  )
}

/**
 * RTK's `createAsyncThunk`, with sharing: a call that overlaps an identical one joins it, dispatches
 * nothing, and resolves to the same final action. For a lone caller nothing differs. It needs no
 * set-up, and caches nothing.
 *
 * Give `share: false` to a write that is meant to repeat, or to a thunk whose result depends on
 * state. Give `share: 'latest'` to one whose slice keeps only the last result.
 *
 * @example
 * const fetchUser = createSharedAsyncThunk('users/fetch', (id: string) => api.fetchUser(id))
 */
export const createSharedAsyncThunk = /* @__PURE__ */ asCreator(
  defineSharedThunk,
) as CreateSharedAsyncThunk
