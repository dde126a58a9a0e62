import { cancelRequests, invalidateRequests, resetRequests } from 'redux-inflight'
import { announced, replaced, wiped } from './app.js'
import { NAMES, withChain } from './journal.js'
import { IDS } from './schedules.js'
import { canHide } from './screen.js'
import { canDisable, suspends } from './views.js'

const ITEMS = IDS.map((id) => `item ${id}`)

/** What each step of a schedule does. One that makes no sense at its moment does nothing. */
export function createSteps({ app, screen, server, clock, journal, oracle }, setUp) {
  const { store, requests, mutations } = app
  const { dispatch } = store
  const { count } = journal
  const abortable = []
  let saved
  let lastThunkId
  /** The user whose logout was under way when everything was invalidated. */
  let outdatedLogout

  const namesOf = ({ resource, id, scope }) => (scope === 'all' ? NAMES : [`${resource} ${id}`])
  const filterOf = ({ resource, id, scope }) =>
    scope === 'all' ? undefined : { key: requests[resource].key(id) }
  const call = (start, about) => abortable.unshift(oracle.onCall(start, about))
  const writeOf = (id) => ({ ...server.stamp(`item ${id}`), id })

  function mutate(probe, id) {
    const made = { event: journal.next(), arg: writeOf(id), status: 'loading' }
    ;(probe.calls ??= []).push(made)
    call(() => probe.results[0].mutate(made.arg), { what: 'mutate' })
    const end = (status, data?) => Object.assign(made, { status, data, hasEnded: true })
    abortable[0].then(
      (data) => end('success', data),
      (error) => end(error.status ? 'error' : 'cancelled'),
    )
  }

  /** Steps that need a component count among the slots that have one. */
  const onComponent = (play) => (step) => {
    const taken = screen.slots.filter(({ view }) => view)
    if (taken.length) play(taken[step.slot % taken.length], step)
  }

  return {
    mount({ type: _type, then: _then, ...view }) {
      if (view.hook === 'paged') view.resource = 'feed'
      screen.retries[view.slot] = undefined
      screen.update(view.slot, { view: { ...view, mounted: journal.next() }, isHidden: false })
      count(`hook: ${view.hook}`)
      // Such a parent unmounts its child for each load, and the child's return may start the next.
      if (view.hook !== 'child unless fetching') return
      for (const name of NAMES) if (name.startsWith(view.resource)) journal.troubled.add(name)
    },
    unmount: onComponent(({ view }) => screen.update(view.slot, { view: undefined })),
    changeArgument: onComponent(({ view }, { to, inTransition }) => {
      if (to === null && suspends(view)) return
      screen.update(view.slot, { view: { ...view, id: to } }, inTransition)
    }),
    toggleHidden: onComponent(({ view, isHidden, hiddenFrom }) => {
      if (!canHide) return
      if (isHidden) count(hiddenFrom === journal.user ? 'shown again' : 'shown after a logout')
      screen.update(view.slot, { isHidden: !isHidden, hiddenFrom: journal.user })
    }),
    toggleEnabled: onComponent(({ view }) => {
      if (!canDisable(view)) return
      if (view.isDisabled) count('enabled later')
      screen.update(view.slot, { view: { ...view, isDisabled: !view.isDisabled } })
    }),
    retryBoundary: onComponent(({ view }) => screen.retries[view.slot]?.()),
    useHook: onComponent(({ view }, { action, id }) => {
      const probe = [...screen.visible].find((each) => each.view.slot === view.slot)
      if (!probe) return
      if (probe.view.hook === 'mutation') return mutate(probe, id)
      const [result] = probe.results
      const { resource, staleTime, deep } = probe.view
      if (result.load && (action !== 'refetch' || !result.name)) {
        count('lazy load')
        return call(() => result.load(id), { name: `${resource} ${id}`, staleTime })
      }
      if (!result.name) return
      const isMore = action !== 'refetch' && action in result
      if (isMore) call(result[action], { name: result.name, more: action })
      else call(result.refetch, { name: result.name, force: deep ? 'deep' : true })
    }),
    call({ resource, id, force }) {
      const request = requests[resource]
      const hits = oracle.hitsDuring(() =>
        call(() => dispatch(request(id, { force })), { name: `${resource} ${id}`, force }),
      )
      const isHit = resource === 'item' && !app.registry.has(request.key(id))
      const expected = isHit && setUp.dispatchHits ? 'item/pending,item/fulfilled' : ''
      if (resource === 'item' && `${hits}` !== expected)
        journal.fail('hits', `a call of an item announces [${hits}]`)
    },
    loadMore({ id, action }) {
      call(() => dispatch(requests.feed[action](id)), { name: `feed ${id}`, more: action })
    },
    thunk({ id, isForced }) {
      const name = `profile ${id}`
      const event = journal.next()
      const wasLoading = oracle.isLoading(name)
      const isAlone = !setUp.share || (setUp.share === 'latest' && id !== lastThunkId)
      if (wasLoading)
        count(isAlone ? `run beside an older one: share ${setUp.share}` : 'shared thunk joined')
      if (id !== lastThunkId && journal.lastThunks[name]) journal.hasThunkReturned = true
      lastThunkId = id
      journal.lastThunks[name] = event
      oracle.want(`item ${id}`)
      const notBefore = isAlone || isForced ? event : journal.lastAnnounced
      call(() => dispatch(app.profile(id, { force: isForced })), { what: name, notBefore })
      // A call with another argument first lets a waiting run begin, and so comes after that too.
      journal.lastThunks[name] = journal.next()
      const hasAsked = server.log.some(({ reply }) => reply.name === name && reply.asked > event)
      if (isAlone && !hasAsked) journal.fail('sharing', `${name} has no run of its own`)
    },
    thunkAndBack({ id, isForced }) {
      for (const each of [id, 2, id]) this.thunk({ id: each, isForced })
    },
    write({ mutation, id }) {
      call(() => dispatch(mutations[mutation](writeOf(id))), { what: 'a write' })
    },
    abort: ({ nth }) => abortable[nth]?.abort(),
    setData({ id }) {
      const name = `item ${id}`
      const wasLoading = requests.item.select(store.getState(), id).isFetching
      if (wasLoading) {
        count('setData during a load')
        journal.onUndone(name)
      }
      const data = server.stamp(name)
      const excused = journal.excused[name]
      journal.outdate([name], { asked: data.asked })
      if (!wasLoading) journal.excused[name] = excused
      journal.beingSet = name
      dispatch(requests.item.setData(id, data))
      journal.beingSet = undefined
    },
    updateData: ({ id }) => app.addNote(id),
    invalidateShelf({ shelf }) {
      const isOnShelf = (id) => requests.item.select(store.getState(), id).data?.shelf === shelf
      const names = IDS.filter(isOnShelf).map((id) => `item ${id}`)
      if (names.length) count('invalidation by a result tag')
      journal.outdate(names, { spreads: true })
      journal.shelfInvalidations.push({ shelf, event: journal.next() })
      dispatch(invalidateRequests({ tags: [`shelf ${shelf}`] }))
    },
    announce() {
      if (server.awaited().length) count('invalidateOn during a load')
      journal.outdate(ITEMS, { spreads: true })
      journal.lastAnnounced = journal.next()
      dispatch(announced())
    },
    invalidate(step) {
      if (step.scope === 'all' && app.isLoggingOut()) outdatedLogout = journal.user
      journal.outdate(namesOf(step), { spreads: true })
      dispatch(invalidateRequests(filterOf(step)))
    },
    cancel(step) {
      if (step.scope === 'all') journal.interruptions++
      oracle.onCancel(namesOf(step))
      dispatch(cancelRequests(filterOf(step)))
    },
    reset(step) {
      journal.outdate(namesOf(step))
      journal.excuse(namesOf(step).flatMap(withChain))
      dispatch(resetRequests(filterOf(step)))
    },
    save() {
      saved = { slice: store.getState().inflight, user: journal.user, event: journal.next() }
    },
    restore({ throughJson }) {
      // An app that hands one user's saved state to the next has only itself to blame.
      if (saved?.user !== journal.user) return
      count(server.awaited().length ? 'slice replaced during a load' : 'slice replaced')
      // A root reducer may log out by returning its first state. A copy of that is no logout.
      if (!throughJson && !saved.slice.entries.length) journal.interruptions++
      journal.rewindTo(saved.event)
      dispatch(replaced(throughJson ? JSON.parse(JSON.stringify(saved.slice)) : saved.slice))
    },
    wipe() {
      if (server.awaited().length) count('slice wiped during a load')
      journal.interruptions++
      dispatch(wiped())
    },
    jump({ ms }) {
      count(ms < 0 ? 'clock set back' : 'clock set forward')
      journal.hasJumped = true
      clock.jump(ms)
    },
    setServer: ({ resource, status }) => server.setStatus(resource, status),
    failWrites: () => server.setStatus('write', 500),
    expireTokens: () => server.expireTokens(),
    logOut() {
      if (screen.suspended.size) count('logout while suspended')
      const interruptions = ++journal.interruptions
      // It cannot join an outdated logout, and so waits behind it, and is cancelled by its reset.
      const mustWait = outdatedLogout === journal.user
      const result = app.logOut()
      if (!result.then) return
      oracle.onCall(() => result, { what: 'the logout' })
      ;(result.unwrap?.() ?? result).catch((error) => {
        if (journal.interruptions === interruptions && !mustWait)
          journal.fail('logout', `the logout itself rejects with "${error.message}"`)
      })
    },
  }
}
