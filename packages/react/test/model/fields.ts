// The rules for the fields that hooks derive: `status` and its flags, failures, placeholders and
// the directions in which a list grows.
import { selectEntries } from 'redux-inflight'
import { suspends } from './views.js'

const NO_FAILURES = { count: 0, error: undefined }

export function createFields(world) {
  const { journal, server } = world
  const { fail, count } = journal
  /** By name, the failures since the last result. `null` if restored state has brought its own. */
  const failures = {}
  /** By name, when the key was last seen at rest with no load. */
  const lastIdle = {}

  function hasEntry(name, root) {
    const key = world.app.requests[name.slice(0, -2)].key(Number(name.at(-1)))
    return selectEntries(root, { key }).length > 0
  }

  function checkStatus({ name, status, error, isFetching }, stored) {
    const expected = error ? 'error' : stored.data ? 'success' : isFetching ? 'loading' : undefined
    const wasAsked = journal.began[name] || journal.lastRestore
    const isAtEase = status === 'idle' || (status === 'cancelled' && wasAsked)
    if (expected ? status !== expected : !isAtEase) fail('fields', `${name} has status ${status}`)
    count(`status: ${status}`)
  }

  function checkFailures({ name, failureCount, lastError, isFetching }) {
    if (failures[name] === null) return
    const expected = failures[name] ?? NO_FAILURES
    if (failureCount !== expected.count || lastError !== expected.error)
      fail('fields', `${name} shows ${failureCount} failures for ${expected.count}, or a wrong one`)
    if (failureCount > 1 && isFetching) count('failures shown during a load')
  }

  function checkDirections({ name, isFetchingNext, isFetchingPrevious }, { data, isFetching }) {
    if (!isFetching) lastIdle[name] = journal.next()
    const load = server.awaited().find((request) => request.name === name)
    // A refresh that began before a restore may ask for pages that the restored list lacks.
    const cursors = (journal.lastRestore <= (lastIdle[name] ?? 0) && data?.cursors) || []
    for (const [action, isShown, isUnderWay] of [
      ['loadNext', isFetchingNext, load?.page > cursors.at(-1)],
      ['loadPrevious', isFetchingPrevious, load?.page < cursors[0]],
    ]) {
      const isPossible = journal.lastMore[`${action} ${name}`] > (lastIdle[name] ?? 0)
      if (isShown ? !isPossible : isUnderWay && isPossible)
        fail('fields', `${name} shows ${isShown} for whether ${action} is under way`)
      if (isShown) count(`${action} shown`)
    }
  }

  return {
    /** The slice has changed, and perhaps this key's state in it. */
    onChange(name, { state, old, root, action, isRestore }) {
      const { type, meta } = action
      if (isRestore) failures[name] = null
      else if (state.error && state.error !== old?.error && failures[name] !== null)
        failures[name] = { count: (failures[name]?.count ?? 0) + 1, error: state.error }
      if (failures[name] === undefined) return
      const isLoaded = type.endsWith('/fulfilled') && `${type.slice(0, -10)} ${meta.arg}` === name
      const isSet = journal.beingSet === name
      if (isLoaded || isSet || (state !== old && !isRestore && !hasEntry(name, root)))
        failures[name] = undefined
    },
    /** What must hold on every render. */
    checkFlags({ status, isLoading, isSuccess, isError, data, error }) {
      const isRight =
        isLoading === (status === 'loading') &&
        isSuccess === (status === 'success') &&
        isError === (status === 'error') &&
        isError === !!error &&
        (!isSuccess || data)
      if (!isRight) fail('fields', `status ${status} does not fit the flags, data or error`)
    },
    checkAtRest(view, result, stored) {
      checkStatus(result, stored)
      checkFailures(result)
      const needsPlaceholder =
        !!view.hasPlaceholder && !suspends(view) && !result.data && !result.error
      if (result.isPlaceholder !== needsPlaceholder)
        fail('fields', `${result.name} ${needsPlaceholder ? 'lacks' : 'shows'} its placeholder`)
      if (needsPlaceholder) count('placeholder shown')
      if (view.hook === 'paged') checkDirections(result, stored)
    },
  }
}
