/** How many of the tests that killed a mutant's neighbours are tried before all others. */
const NEIGHBOURS = 2
/** A test that takes longer is tried last, and on its own. */
const SLOW_MS = 150
/** About what it costs to evaluate a test file and the source. */
const LOAD_MS = 10

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0)

export const durationOf = (tests) => LOAD_MS + sum(tests.map(({ ms }) => ms))

/** Decides in which order to try `tests`, each of which has the `hits` it makes on each mutant. */
export function createOrder(tests) {
  const coverers = new Map()
  for (const test of tests) {
    for (const id of Object.keys(test.hits)) {
      if (!coverers.has(id)) coverers.set(id, [])
      coverers.get(id).push(test)
    }
  }

  /** A test is probably about a mutant if it reaches code close by that few other tests reach. */
  function promiseOf(test, id) {
    let rarity = 0
    for (let near = id - 25; near <= id + 25; near++)
      if (test.hits[near]) rarity += 1 / coverers.get(String(near)).length
    return rarity / Math.sqrt(test.ms + 2)
  }

  let killers = []
  return {
    noteKiller: (test) => (killers = [...new Set([test, ...killers])].slice(0, 50)),

    /** Splits the wanted tests that reach a mutant into batches from one file, likeliest first. */
    batchesFor(id, isWanted) {
      const ranked = (coverers.get(id) ?? [])
        .filter(isWanted)
        .map((test) => ({ test, promise: promiseOf(test, Number(id)) }))
        .sort((a, b) => b.promise - a.promise)
        .map(({ test }) => test)
      const quick = new Set(ranked.filter(({ ms }) => ms < SLOW_MS))
      const slow = ranked.filter((test) => !quick.has(test))
      const neighbours = killers.filter((test) => quick.has(test)).slice(0, NEIGHBOURS)
      const rest = [...quick].filter((test) => !neighbours.includes(test))

      const batches = neighbours.map((test) => [test])
      for (let size = 4; rest.length > 0; size *= 4) {
        const round = rest.splice(0, size)
        for (const file of new Set(round.map((test) => test.file)))
          batches.push(round.filter((test) => test.file === file))
      }
      return [...batches, ...slow.map((test) => [test])]
    },
  }
}
