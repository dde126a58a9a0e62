import { SetMap } from '../base/setMap.js'
import { waitFor } from '../base/wait.js'
import { abortError } from '../errors/errors.js'
import type { Flight, Kernel } from '../flight/flight.js'
import { priorityOf } from '../flight/priority.js'
import { defineFeature } from '../seam/feature.js'
import { untilWanted } from './untilWanted.js'
import { whenJoined } from './whenJoined.js'

interface Ticket {
  readonly pool: Pool
  readonly flight: Flight
  priority: number
  slot?: Slot
  onTurn?: () => void
}

/** The last ticket is using the slot. Each one before it has lent it to the next, and waits. */
type Slot = Ticket[]

interface Turn {
  /** Absent if the turn has come already. Rejects if the signal aborts first. */
  readonly ready?: Promise<void>
  /** Gives up the slot, or the place in line. */
  readonly release: () => void
}

/** The ticket of each flight that is in a line, of whichever pool. */
const waitingTickets = new WeakMap<Flight, Ticket>()

/** The flights that a pool depends on. Whatever one of them begins to wait for may close a circle. */
const watchedFlightsOf = /* @__PURE__ */ defineFeature(
  'pools',
  ({ events }: Kernel): WeakSet<Flight> => {
    const watched = new WeakSet<Flight>()
    events.on('wait', (parent, child) => {
      if (!watched.has(parent)) return
      watchedFlightsOf(child.kernel).add(child)
      if (child.current.hasStarted) Pool.unblock(child.current)
    })
    return watched
  },
)

/**
 * A fixed number of slots, and a line of flights that wait for one.
 *
 * A flight that holds a slot while it waits for a flight in the line would deadlock a full pool.
 * So it lends that flight its slot, and gets it back afterwards.
 */
export class Pool {
  private readonly size: number
  private readonly hasPriorities: boolean
  private readonly slots = new Set<Slot>()
  /** A line for each priority that has a ticket. */
  private readonly lines = new SetMap<number, Ticket>()

  constructor(size: number, { hasPriorities = false } = {}) {
    this.size = size
    this.hasPriorities = hasPriorities
  }

  get isEmpty(): boolean {
    return !this.slots.size
  }

  enter(flight: Flight, signal: AbortSignal): Turn {
    if (signal.aborted) throw abortError()
    const ticket: Ticket = { pool: this, flight, priority: 0 }
    const release = () => this.release(ticket)
    this.stand(ticket)
    Pool.unblock(flight)
    if (ticket.slot) return { release }

    whenJoined(flight, () => {
      const isRaised = this.hasPriorities && priorityOf(flight) !== ticket.priority
      if (isRaised && this.leaveLine(ticket)) this.stand(ticket)
    })
    const turn = waitFor(signal, (resolve) => {
      ticket.onTurn = resolve
      return () => ticket.slot ?? release()
    })
    return { ready: turn.then(() => untilWanted([flight])), release }
  }

  private stand(ticket: Ticket): void {
    ticket.priority = this.hasPriorities ? priorityOf(ticket.flight) : 0
    this.lines.add(ticket.priority, ticket)
    waitingTickets.set(ticket.flight, ticket)
  }

  private leaveLine(ticket: Ticket): boolean {
    if (!this.lines.get(ticket.priority).has(ticket)) return false
    this.lines.delete(ticket.priority, ticket)
    if (waitingTickets.get(ticket.flight) === ticket) waitingTickets.delete(ticket.flight)
    return true
  }

  private release(ticket: Ticket): void {
    const { slot } = ticket
    this.leaveLine(ticket)
    if (!slot?.includes(ticket)) return
    slot.splice(slot.indexOf(ticket), 1)
    if (!slot.length) this.slots.delete(slot)
    this.advance()
  }

  private advance(): void {
    const { lines, slots } = this
    while (lines.size && slots.size < this.size) {
      const highest = [...lines.keys()].reduce((a, b) => Math.max(a, b))
      const [next] = lines.get(highest)
      this.grant(next!, [])
    }
    for (const slot of lines.size ? slots : []) while (this.lend(slot));
  }

  /** Lends the slot to a ticket that its holder is waiting for, if there is one. */
  private lend(slot: Slot): boolean {
    for (const ticket of Pool.awaitedBy(slot.at(-1)!.flight)) {
      if (ticket.pool !== this) continue
      this.grant(ticket, slot)
      return true
    }
    return false
  }

  private grant(ticket: Ticket, slot: Slot): void {
    this.leaveLine(ticket)
    this.slots.add(slot)
    slot.push(ticket)
    ticket.slot = slot
    ticket.onTurn?.()
  }

  /** Someone has begun to wait for this flight, which may have closed a circle through its pools. */
  static unblock(flight: Flight): void {
    const pools = new Set(Array.from(Pool.awaitedBy(flight), (ticket) => ticket.pool))
    // The farthest first: serving what a line is waiting for keeps that line in order.
    for (const pool of [...pools].reverse()) pool.advance()
  }

  /** The tickets that a flight waits for: its own, its children's, and their pools' holders'. */
  private static *awaitedBy(start: Flight): Iterable<Ticket> {
    const reached = new Set([start])
    const own = waitingTickets.get(start)
    if (own) yield own
    for (const flight of reached) {
      watchedFlightsOf(flight.kernel).add(flight)
      for (const next of Pool.blockersOf(flight)) {
        if (reached.has(next)) continue
        reached.add(next)
        const ticket = waitingTickets.get(next)
        if (ticket) yield ticket
      }
    }
  }

  private static *blockersOf(flight: Flight): Iterable<Flight> {
    for (const child of flight.children ?? []) yield child.flight.current
    for (const slot of waitingTickets.get(flight)?.pool.slots ?? []) yield slot.at(-1)!.flight
  }
}
