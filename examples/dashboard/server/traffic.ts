import type { Traffic } from '../protocol.ts'

export type TrafficCounter = ReturnType<typeof createTrafficCounter>

/** Counts requests where they arrive, so that the page cannot flatter itself. */
export function createTrafficCounter(onChange: (traffic: Traffic) => void) {
  const rounds = new Map<string, Traffic>()

  function of(round: string): Traffic {
    return rounds.get(round) ?? { round, received: {}, hungUp: 0 }
  }

  function save(traffic: Traffic) {
    rounds.set(traffic.round, traffic)
    onChange(traffic)
  }

  return {
    of,
    countRequest(round: string, path: string) {
      const { received, hungUp } = of(round)
      save({ round, received: { ...received, [path]: (received[path] ?? 0) + 1 }, hungUp })
    },
    countHangUp(round: string) {
      const traffic = of(round)
      save({ ...traffic, hungUp: traffic.hungUp + 1 })
    },
  }
}
