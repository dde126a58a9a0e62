// Runs one set-up in a process of its own, and answers each message with one run of it.
import { check } from '../check.js'
import { contenders, type SetUp, type Total } from './contenders.js'

export interface Order {
  count: number
  perTask: number
}

export interface Run {
  cpuMs: number
  /** How often the subscriber was given a new total. */
  updates: number
}

const contender = contenders[process.argv[2] as SetUp]

async function* chunksOf({ count, perTask }: Order) {
  for (let chunk = 0; chunk < count; chunk++) {
    if (chunk % perTask === 0) await new Promise((resolve) => setImmediate(resolve))
    yield chunk
  }
}

async function run(order: Order): Promise<Run> {
  const before = process.cpuUsage()
  let shown: Total | undefined
  let updates = 0
  await new Promise<void>((resolve) => {
    contender(chunksOf(order), (total) => {
      if (total !== shown) updates++
      shown = total
      if (total?.count === order.count) resolve()
    })
  })
  const { user, system } = process.cpuUsage(before)
  check(shown?.sum, (order.count * (order.count - 1)) / 2, 'The sum of the chunks')
  return { cpuMs: (user + system) / 1_000, updates }
}

process.on('message', (order: Order) => void run(order).then((result) => process.send!(result)))
