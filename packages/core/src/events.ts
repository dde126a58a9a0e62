type Listener<Payload> = (payload: Payload) => void

/** Named events with one payload each. Listeners run in the order they came, and must not throw. */
export class Events<Payloads> {
  private readonly listeners: { [Name in keyof Payloads]?: Set<Listener<Payloads[Name]>> } = {}

  /** Returns the function that stops listening. */
  on<Name extends keyof Payloads>(name: Name, listener: Listener<Payloads[Name]>): () => void {
    const listeners = (this.listeners[name] ??= new Set())
    listeners.add(listener)
    return () => void listeners.delete(listener)
  }

  emit<Name extends keyof Payloads>(name: Name, payload: Payloads[Name]): void {
    this.listeners[name]?.forEach((listener) => listener(payload))
  }
}
