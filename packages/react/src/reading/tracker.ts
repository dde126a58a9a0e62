/**
 * Turns a hook's values into its result. The result is a new object, and so causes a render, only
 * when a field that has been read changes. Other fields are updated in place, where nobody can have
 * seen the old value. Until something is read, every field counts.
 */
export class Tracker<Values extends object> implements ProxyHandler<Values> {
  private readonly read = new Set<PropertyKey>()
  private current?: { values: Values; result: Values }
  private readonly onFirstRead?: (field: PropertyKey, values: Values) => void

  constructor(onFirstRead?: Tracker<Values>['onFirstRead']) {
    this.onFirstRead = onFirstRead
  }

  hasRead(field: string): boolean {
    return this.read.has(field)
  }

  resultFor(values: Values): Values {
    const { current, read } = this
    const fields = (read.size ? [...read] : Object.keys(values)) as (keyof Values)[]
    if (current && fields.every((field) => Object.is(values[field], current.values[field]))) {
      Object.assign(current.values, values)
      return current.result
    }
    this.current = { values, result: new Proxy(values, this) }
    return this.current.result
  }

  /** The proxy's trap. */
  get(values: Values, field: PropertyKey): unknown {
    if (Object.hasOwn(values, field) && !this.read.has(field)) {
      this.read.add(field)
      this.onFirstRead?.(field, values)
    }
    return values[field as keyof Values]
  }
}
