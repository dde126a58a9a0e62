/** A name that a minifier may have made up, or a known one that a bundler has decorated. */
export const BUILD_NAME = /^([\w$]{0,3}|_?(DateTime|Duration|URL|URLSearchParams|Blob|File)\$?\d*)$/

/**
 * The type of an instance of dayjs, moment, luxon or React Native's web classes, which is the same
 * in every build. They are known by their members, because a minifier leaves those alone.
 */
export function libraryTypeOf(value: object, className = ''): string | undefined {
  // `in` runs no getter. Those of React Native change a URL, and throw for a closed Blob.
  const has = (...members: string[]) => members.every((member) => member in value)
  if (has('utcOffset', '$d')) return 'Dayjs'
  if (has('_isAMomentObject')) return 'Moment'
  if (!BUILD_NAME.test(className)) return
  if (has('isLuxonDateTime')) return 'DateTime'
  if (has('isLuxonDuration') || has('asMilliseconds', 'humanize')) return 'Duration'
  if (has('href', 'searchParams')) return 'URL'
  if (has('getAll', 'sort')) return 'URLSearchParams'
  if (has('size', 'type', 'slice')) return has('lastModified') ? 'File' : 'Blob'
}

/** Where dayjs, moment-timezone and the `Date` subclasses of date-fns keep their zones. */
interface Zoned {
  utcOffset?(): number
  $x?: { $timezone?: string }
  _z?: { name?: string }
  timeZone?: string
}

/** The offset and the named zone of a date whose `toJSON` gives UTC, and so may hide its day. */
export function zoneOf(date: Zoned, type: string, json: unknown): unknown[] {
  const isDate = type === 'Date' || type === 'Dayjs' || type === 'Moment'
  if (!isDate || typeof json !== 'string' || !json.endsWith('Z')) return []
  const zone = date.$x?.$timezone ?? date._z?.name ?? date.timeZone
  return [date.utcOffset?.(), zone].filter((part) => part !== undefined)
}

// Keys are persisted, so a counter would give tomorrow's first object the result of today's.
const ids = new WeakMap<object, string>()

/** An id for an object that nothing but its identity tells apart. It never recurs after a reload. */
export function idOf(value: object): string {
  if (!ids.has(value)) ids.set(value, Date.now() + Math.random().toString(36))
  return ids.get(value)!
}

const MAX_SPELLINGS = 1000
/** More than this means a class that is declared anew for each call, which must not load each time. */
const MAX_NAMESAKES = 8
const classesBySpelling = new Map<string, object[]>()

/**
 * A minifier may give two classes one name. The first to use a spelling keeps it, so that stored
 * entries are found, and any other gets the mark that this returns.
 */
export function namesakeMark(spelling: string, value: object): string {
  const prototype = Object.getPrototypeOf(value) as object
  const classes = classesBySpelling.get(spelling) ?? []
  if (!classes.includes(prototype) && classes.length < MAX_NAMESAKES) classes.push(prototype)
  classesBySpelling.set(spelling, classes)
  if (classesBySpelling.size > MAX_SPELLINGS) {
    // To forget a spelling that two classes share would let them trade keys.
    for (const [oldest, { length }] of classesBySpelling) {
      if (length === 1 && classesBySpelling.delete(oldest)) break
    }
  }
  return classes.indexOf(prototype) > 0 ? `#${idOf(prototype)}` : ''
}
