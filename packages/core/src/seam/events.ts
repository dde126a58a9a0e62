type Listener<Args> = Args extends unknown[] ? (...args: Args) => void : never

/** Named events. Listeners run at once, in the order in which they came, and must not throw. */
export class Events<ArgsByName extends Record<keyof ArgsByName, unknown[]>> {
  private readonly listeners: { [Name in keyof ArgsByName]?: Set<Listener<ArgsByName[Name]>> } = {}

  /** Returns the function that stops listening. */
  on<Name extends keyof ArgsByName>(name: Name, listener: Listener<ArgsByName[Name]>): () => void {
    const listeners = (this.listeners[name] ??= new Set())
    listeners.add(listener)
    return () => void listeners.delete(listener)
  }

  emit<Name extends keyof ArgsByName>(name: Name, ...args: ArgsByName[Name]): void {
    const listeners = this.listeners[name]
    if (listeners) for (const listener of listeners) listener(...args)
  }
}
