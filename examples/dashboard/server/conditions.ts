import { MAX_LATENCY, type Conditions } from '../protocol.ts'

/** Reads a request's conditions. Without any, as from curl, the answer is prompt and reliable. */
export function readConditions(query: URLSearchParams): Conditions {
  const upTo = (max: number, name: keyof Conditions) =>
    Math.min(max, Math.max(0, Number(query.get(name)) || 0))

  return {
    round: query.get('round') ?? '',
    latency: upTo(MAX_LATENCY, 'latency'),
    failureRate: upTo(1, 'failureRate'),
    hold: query.get('hold') ?? '',
  }
}

/** What a request asks for: its path and query without the conditions, unescaped for reading. */
export function describeResource({ pathname, searchParams }: URL): string {
  const conditionNames = Object.keys(readConditions(searchParams))
  const query = [...searchParams]
    .filter(([name]) => !conditionNames.includes(name))
    .map(([name, value]) => `${name}=${value}`)
    .join('&')
  return query ? `${pathname}?${query}` : pathname
}

/** The latency, give or take a fifth, so that answers arrive one by one as real ones do. */
export function pickDelay({ latency }: Conditions): number {
  return latency * (0.8 + 0.4 * Math.random())
}

export function shouldFail({ failureRate }: Conditions): boolean {
  return Math.random() < failureRate
}
