/** Values by a name that is written in the source. With such names it is faster than a `Map`. */
export type Table<Value> = Record<string, Value | undefined>

export function createTable<Value>(): Table<Value> {
  return Object.create(null) as Table<Value>
}
