import { createTable } from '../base/table.js'

type Listener = (...args: unknown[]) => void

/** Named events. Listeners run at once, in the order in which they came, and must not throw. */
export class Events<ArgsByName extends Record<keyof ArgsByName, [unknown?, unknown?]>> {
  private readonly listeners = createTable<Set<Listener>>()

  /** Returns the function that stops listening. */
  on<Name extends keyof ArgsByName & string>(
    name: Name,
    listener: (...args: ArgsByName[Name]) => void,
  ): () => void {
    const listeners = (this.listeners[name] ??= new Set()).add(listener as Listener)
    return () => void listeners.delete(listener as Listener)
  }

  emit<Name extends keyof ArgsByName & string>(name: Name, ...args: ArgsByName[Name]): void
  emit(name: string, first?: unknown, second?: unknown): void {
    const listeners = this.listeners[name]
    if (listeners) for (const listener of listeners) listener(first, second)
  }
}
