/**
 * Turns a hook's values into its result. The result is a new object, and so causes a render, only
 * when a field that has been read changes. Other fields are updated in place, where nobody can have
 * seen the old value. Until something is read, every field counts.
 */
export class Tracker<Values extends object> implements ProxyHandler<Values> {
  /** A component reads a few fields, for which a list is cheaper than a set. */
  private readonly read: PropertyKey[] = []
  private current?: { values: Values; result: Values }
  private readonly onFirstRead?: (field: PropertyKey, values: Values) => void

  constructor(onFirstRead?: Tracker<Values>['onFirstRead']) {
    this.onFirstRead = onFirstRead
  }

  hasRead(field: string): boolean {
    return this.read.includes(field)
  }

  resultFor(values: Values): Values {
    const { current, read } = this
    const fields = (read.length ? read : Object.keys(values)) as (keyof Values)[]
    if (current && fields.every((field) => Object.is(values[field], current.values[field]))) {
      Object.assign(current.values, values)
      return current.result
    }
    this.current = { values, result: new Proxy(values, this) }
    return this.current.result
  }

  /** The proxy's trap. */
  get(values: Values, field: PropertyKey): unknown {
    if (!this.read.includes(field) && Object.hasOwn(values, field)) {
      this.read.push(field)
      this.onFirstRead?.(field, values)
    }
    return values[field as keyof Values]
  }
}
