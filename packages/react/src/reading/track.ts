/**
 * Makes the function that turns a hook's values into its result. The result is a new object, and so
 * causes a render, only when a field that has been read changes. Other fields are updated in
 * place, where nobody can have seen the old value. Until something is read, every field counts.
 */
export function createTracker<Values extends object>(): (values: Values) => Values {
  const read = new Set<keyof Values>()
  let current: Values
  let result: Values | undefined

  const handler: ProxyHandler<Values> = {
    get(values, field) {
      if (Object.hasOwn(values, field)) read.add(field as keyof Values)
      return values[field as keyof Values]
    },
  }

  return (values) => {
    const fields = read.size ? [...read] : (Object.keys(values) as (keyof Values)[])
    if (result && fields.every((field) => Object.is(values[field], current[field])))
      Object.assign(current, values)
    else result = new Proxy((current = values), handler)
    return result
  }
}
