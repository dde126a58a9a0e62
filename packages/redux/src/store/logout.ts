import type { Action } from '@reduxjs/toolkit'
import { defineFeature, findFlights } from '../../../core/src/internal.js'
import type { Flight } from '../../../core/src/internal.js'
import { listEntries } from '../slice/entries.js'
import { CONTROL_ACTIONS, resetRequests, SET_DATA } from './actions.js'
import { cancelAround, writesBehind } from './cancellation.js'
import type { Link } from './link.js'
import type { ResetEvent } from './linkEvents.js'
import { isMatch } from './matcher.js'
import type { ActionMatcher } from './matcher.js'
import { isStored } from './types.js'

/** Turns every way of logging out into one reset of everything, and counts those. */
class Logouts {
  count = 0
  resetOn?: ActionMatcher
  private readonly link: Link
  /** The count when redux-persist began to read its storage. */
  private countAtPersist = Infinity
  private isRehydrating = false

  constructor(link: Link) {
    this.link = link
    link.events.on('resetting', (event) => event.keys ?? this.onLogout(event))
    link.events.on('wiped', (entries) => {
      for (const entry of listEntries(entries)) link.events.emit('dropping', entry)
      link.store.dispatch(resetRequests())
    })
    link.events.on('restored', () => this.dropIfReadBeforeLogout())
    link.intercept((next) => (action) => {
      if (action.type.startsWith('persist/')) return this.followPersist(action, next)
      const isLogout = !CONTROL_ACTIONS.test(action.type) && isMatch(this.resetOn, action)
      return isLogout ? this.resetAround(() => next(action)) : next(action)
    })
  }

  private onLogout({ actor, spared }: ResetEvent): void {
    this.count++
    // What has begun its work did so for the old user, so the next one must not join it.
    for (const flight of spared)
      if (flight !== actor?.flight || !actor.isAnnouncing) flight.isOutdated = true
  }

  private resetAround(pass: () => unknown): unknown {
    const { link } = this
    // Resetting first means that nothing which reacts to a logout finds the old user's data. What
    // starts in reaction to the reset itself still has the old credentials, so it is cancelled too.
    link.store.dispatch(resetRequests())
    const spared = writesBehind(link)
    const flights = findFlights(link.kernel).filter((flight) => !spared.has(flight))
    return cancelAround(link, flights, 'reset', pass)
  }

  private followPersist(action: Action, next: (action: Action) => unknown): unknown {
    if (action.type === 'persist/PERSIST') this.countAtPersist = this.count
    this.isRehydrating = action.type === 'persist/REHYDRATE'
    try {
      return isMatch(this.resetOn, action) ? this.resetAround(() => next(action)) : next(action)
    } finally {
      this.isRehydrating = false
    }
  }

  private dropIfReadBeforeLogout(): void {
    if (!this.isRehydrating) return
    const isTooOld = this.countAtPersist < this.count
    this.countAtPersist = Infinity
    if (isTooOld) this.link.store.dispatch(resetRequests())
  }
}

export const logoutsOf = /* @__PURE__ */ defineFeature('logouts', (link: Link) => new Logouts(link))

/** A load that has returned may still have work going for the old user, such as a subscription. */
export function isWriteFromBeforeLogout(
  link: Link,
  action: Action,
  flight: Flight,
  logoutsBefore: number,
): boolean {
  return action.type === SET_DATA && logoutsOf(link).count !== logoutsBefore && isStored(flight)
}
