/** How many of the tests that killed a mutant's neighbours are tried before all others. */
const NEIGHBOURS = 2
/** A test that takes longer is tried last, and on its own. */
const SLOW_MS = 150
/** About what it costs to evaluate a test file and the source. */
const LOAD_MS = 10

/** How many mutants on each side count as close by. */
const NEAR = 25

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0)

const byPromise = (a, b) => b.promise - a.promise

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
  function routeOf(test, id) {
    let rarity = 0
    let route = ''
    for (let near = id - NEAR; near <= id + NEAR; near++) {
      const hits = test.hits[near] ?? 0
      if (hits) rarity += 1 / coverers.get(String(near)).length
      route += Math.min(hits, 3)
    }
    return { rarity, route }
  }

  function rank(candidates, { id, fileName }) {
    const [, ownPackage, folder, name] = /packages\/(\w+)\/src\/(?:(\w+)\/)?(\w+)/.exec(fileName)
    const topic = new RegExp([name, folder?.slice(0, 5) ?? name].join('|'), 'i')
    const rated = candidates.map((test) => {
      const { rarity, route } = routeOf(test, Number(id))
      const isOwn = test.file.startsWith(`packages/${ownPackage}/`)
      const kinship = (isOwn ? 3 : 1) * (topic.test(`${test.file} ${test.name}`) ? 3 : 1)
      return { test, route, promise: (kinship * rarity) / Math.sqrt(test.ms + 2) }
    })
    // Tests that take one route through that code tend to agree, so each is worth less than the last.
    const taken = new Map()
    for (const each of rated.sort(byPromise)) {
      taken.set(each.route, (taken.get(each.route) ?? 0) + 1)
      each.promise /= taken.get(each.route)
    }
    return rated.sort(byPromise).map(({ test }) => test)
  }

  let killers = []
  return {
    noteKiller: (test) => (killers = [...new Set([test, ...killers])].slice(0, 50)),

    /** Splits the wanted tests that reach a mutant into batches from one file, likeliest first. */
    batchesFor(mutant, isWanted) {
      const ranked = rank((coverers.get(mutant.id) ?? []).filter(isWanted), mutant)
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
