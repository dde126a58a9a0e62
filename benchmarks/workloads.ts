import assert from 'node:assert/strict'
import type { Contender } from './contender.js'

/** Runs once on a fresh client, checks the results, and gives the milliseconds the work took. */
export type Workload = (contender: Contender) => Promise<number>

/** Starts `count` keys in one tick and waits for all of them. */
function distinctKeys(count: number): Workload {
  return async (contender) => {
    const items = Array.from({ length: count }, (_, id) => ({ id, title: `Item ${id}` }))
    let loads = 0
    const client = contender((id) => {
      loads += 1
      return Promise.resolve(items[id]!)
    })

    const start = performance.now()
    const results = await Promise.all(items.map(({ id }) => client.get(id)))
    const elapsed = performance.now() - start

    assert.equal(loads, count, 'Each key must load once.')
    for (const { id, title } of items) {
      assert.equal(results[id]?.title, title, 'Each caller must get its item.')
      assert.equal(client.read(id)?.title, title, 'Each item must be kept.')
    }
    client.dispose?.()
    return elapsed
  }
}

export const workloads = {
  '1,000 distinct keys': distinctKeys(1_000),
  '10,000 distinct keys': distinctKeys(10_000),
}

export type WorkloadName = keyof typeof workloads
