import { abortError } from '../errors.js'
import type { Flight } from '../flight.js'
import type { EventType, Kernel } from '../kernel.js'
import { onAbort } from '../onAbort.js'

interface Ticket {
  readonly flight: Flight
  readonly order: number
  slot?: Slot
  onTurn?: () => void
}

/** The last ticket is using the slot. Each one before it has lent it to the next, and waits. */
type Slot = Ticket[]

export interface Turn {
  /** Absent if the turn has come already. Rejects if the signal aborts first. */
  readonly ready?: Promise<void>
  /** Gives up the slot, or the place in line. Aborting the signal does so too. */
  readonly release: () => void
}

/**
 * A fixed number of slots, and a line of flights that wait for one.
 *
 * A flight that holds a slot while it waits for a flight in the line would deadlock a full pool.
 * So it lends that flight its slot, and gets it back afterwards.
 */
export class Pool {
  private readonly size: number
  private readonly priorityOf: (flight: Flight) => number
  private readonly slots = new Set<Slot>()
  private readonly line = new Set<Ticket>()
  private readonly ticketOf = new WeakMap<Flight, Ticket>()
  /** How many tickets each registry has. One pool may serve many, and must keep none alive. */
  private readonly kernels = new Map<Kernel, number>()
  private lastOrder = 0
  /** Until a priority is seen, the head of the line is next, and no search is needed. */
  private hasPriorities = false

  constructor(size: number, priorityOf: (flight: Flight) => number = () => 0) {
    this.size = size
    this.priorityOf = priorityOf
  }

  get isEmpty(): boolean {
    return !this.kernels.size
  }

  enter(flight: Flight, signal: AbortSignal): Turn {
    if (signal.aborted) throw abortError()
    const ticket: Ticket = { flight, order: ++this.lastOrder }
    let refuse: ((error: Error) => void) | undefined

    const release = () => {
      const { slot } = ticket
      if (slot ? !slot.includes(ticket) : !this.line.delete(ticket)) return
      slot?.splice(slot.indexOf(ticket), 1)
      if (slot?.length === 0) this.slots.delete(slot)
      else if (!slot) refuse?.(abortError())
      stopListening()
      this.count(flight.kernel, -1)
      this.advance()
    }
    const stopListening = onAbort(signal, release)

    this.line.add(ticket)
    this.ticketOf.set(flight, ticket)
    this.count(flight.kernel, 1)
    this.onEvent('join', flight)
    if (ticket.slot) return { release }
    const ready = new Promise<void>((resolve, reject) => {
      ticket.onTurn = resolve
      refuse = reject
    })
    return { ready, release }
  }

  /** A join can raise a priority, or make a slot's holder wait for a flight in the line. */
  private readonly onEvent = (type: EventType, flight: Flight): void => {
    if (type !== 'join') return
    this.hasPriorities ||= !!this.priorityOf(flight)
    this.advance()
  }

  private count(kernel: Kernel, change: number): void {
    const tickets = (this.kernels.get(kernel) ?? 0) + change
    if (tickets) {
      this.kernels.set(kernel, tickets)
      kernel.listeners.add(this.onEvent)
    } else {
      this.kernels.delete(kernel)
      kernel.listeners.delete(this.onEvent)
    }
  }

  private advance(): void {
    const { line, slots } = this
    while (line.size && slots.size < this.size) {
      this.grant(this.best(this.hasPriorities ? line : [line.values().next().value!])!, [])
    }
    if (!line.size) return
    for (const slot of slots) {
      for (let borrower; (borrower = this.best(this.awaitedBy(slot.at(-1)!)));)
        this.grant(borrower, slot)
    }
  }

  private grant(ticket: Ticket, slot: Slot): void {
    this.line.delete(ticket)
    this.slots.add(slot)
    slot.push(ticket)
    ticket.slot = slot
    ticket.onTurn?.()
  }

  /** The tickets in the line that a holder is waiting for, however indirectly. */
  private *awaitedBy(holder: Ticket): Iterable<Ticket> {
    const reached = new Set([holder.flight])
    for (const flight of reached) {
      const ticket = this.ticketOf.get(flight)
      if (ticket && this.line.has(ticket)) yield ticket
      flight.children?.forEach((child) => reached.add(child.flight.current))
    }
  }

  private best(tickets: Iterable<Ticket>): Ticket | undefined {
    let best: Ticket | undefined
    for (const ticket of tickets) {
      const lead =
        best &&
        (this.priorityOf(ticket.flight) - this.priorityOf(best.flight) || best.order - ticket.order)
      if (lead === undefined || lead > 0) best = ticket
    }
    return best
  }
}
