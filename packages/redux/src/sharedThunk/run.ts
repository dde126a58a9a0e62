import { createAsyncThunk, nanoid } from '@reduxjs/toolkit'
import type { Action, AsyncThunk, AsyncThunkOptions } from '@reduxjs/toolkit'
import { abortError } from '../../../core/src/errors.js'
import type { Flight, FlightStatus, Job } from '../../../core/src/flight.js'
import { tagsOf } from '../requestJob.js'
import type { Host } from './host.js'
import type { PayloadContext, PayloadCreator } from './payload.js'
import type { SharingOptions } from './types.js'

export interface Definition {
  /** The plain RTK thunk. Its action creators are the public ones. */
  readonly actions: AsyncThunk<unknown, unknown, object>
  readonly create: PayloadCreator
  readonly options?: AsyncThunkOptions<unknown> & SharingOptions<unknown>
}

export interface FinalAction extends Action {
  payload: unknown
  meta: { requestStatus: string; aborted?: boolean; condition?: boolean }
}

/** The job of one flight: one run of a real `createAsyncThunk`, whose last action ends the flight. */
export class ThunkRun implements Job {
  readonly definition: Definition
  readonly typePrefix: string
  /** Set when the run has ended in an action. */
  final?: FinalAction
  /** Set when it has ended as RTK's promise rejects: a reducer or `serializeError` threw. */
  crash?: { error: unknown }
  private readonly host: Host
  private readonly arg: unknown
  private id?: string
  private flight?: Flight
  private running?: { abort(reason?: string): void }
  /** Carries an abort that comes before RTK has returned its promise. */
  private readonly early = new AbortController()

  constructor(definition: Definition, host: Host, arg: unknown) {
    this.definition = definition
    this.typePrefix = definition.actions.typePrefix
    this.host = host
    this.arg = arg
  }

  get requestId(): string {
    const { options } = this.definition
    return (this.id ??= options?.idGenerator ? options.idGenerator(this.arg) : nanoid())
  }

  tagsOf(arg: unknown): readonly string[] | undefined {
    return tagsOf(this.definition.options?.tags, arg)
  }

  abortedAction(arg: unknown, message: string): FinalAction {
    return this.definition.actions.rejected({ name: 'AbortError', message }, this.requestId, arg)
  }

  /** Aborts as RTK does. The flight stays until `rejected` is out, so later calls wait behind it. */
  readonly abort = (reason?: string): void => {
    if (this.flight) this.flight.isOutdated = true
    if (this.running) this.running.abort(reason)
    else this.early.abort()
  }

  load(arg: unknown, { flight }: { flight: Flight }): Promise<never> {
    const { actions, create, options } = this.definition
    const { host, abort, requestId } = this
    this.flight = flight
    flight.isOutdated ||= this.early.signal.aborted

    const thunk = createAsyncThunk(
      this.typePrefix,
      (_: unknown, api) => {
        this.running = api
        const context = { ...api, ...host.contextFor({ flight, signal: api.signal }), abort }
        return flight.status ? undefined : create(arg, context as unknown as PayloadContext)
      },
      // Every last action must reach `intercept`, which leaves out the ones that RTK would.
      { ...options, idGenerator: () => requestId, dispatchConditionRejection: true },
    )
    const intercept = (action: FinalAction) =>
      actions.pending.match(action) ? host.dispatch(action) : this.finish(flight, action)

    const running = thunk(arg, { signal: this.early.signal })(
      intercept as never,
      host.getState,
      host.extra,
    )
    this.running = running
    return new Promise((_, reject) => {
      running.catch((error) => reject((this.crash = { error }).error))
    })
  }

  onEnd(flight: Flight, result: unknown): void {
    const { options } = this.definition
    if (!this.host.hasChains) flight.children = undefined
    if (!this.flight || this.crash) return
    try {
      if (!this.final) {
        // A cancel action or a policy ended the flight, and its key is free already.
        const { message } = result as Error
        this.final = this.abortedAction(this.arg, message)
        this.abort(message)
      }
      const isSkipped = this.final.meta.condition && options && !options.dispatchConditionRejection
      if (!isSkipped) this.host.dispatch(this.final)
    } catch (error) {
      this.crash = { error }
    }
  }

  private finish(flight: Flight, action: FinalAction): void {
    if (flight.status) return
    this.final = action
    if (action.meta.aborted) flight.kernel.cancel(flight, abortError())
    else flight.kernel.end(flight, action.meta.requestStatus as FlightStatus, action)
  }
}
