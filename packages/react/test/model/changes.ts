// The rules for what the app changes in an item by recipe. Each recipe leaves a mark in the data: a
// "note" by `updateData`, or a write's "guess", which its `updates` replace with "saved".

/** The recipe that leaves a mark. It counts its runs, and the notes that lie under it. */
export const marking =
  (kind, { user, name, asked }) =>
  (draft) => {
    const marks = (draft.marks ??= {})
    const times = (marks[asked]?.times ?? 0) + 1
    marks[asked] = { kind, user, name, times, notesUnder: countNotes(draft) }
  }

const marksOf = (data) => (data?.marks ? Object.entries(data.marks) : [])
const countNotes = (data) => marksOf(data).filter(([, { kind }]) => kind === 'note').length
export const guessesIn = (data) => marksOf(data).filter(([, { kind }]) => kind === 'guess')

export function createChanges({ journal }) {
  const { fail, count } = journal
  /** The marks that data must have if it was asked for before `since`. */
  const made = []

  function checkKept(name, data) {
    for (const { name: owner, kind, asked, since } of made) {
      if (owner !== name || data.asked > since || since < journal.lastRestore) continue
      if (data.marks?.[asked]?.kind !== kind) fail('updates', `${name} has lost a ${kind} mark`)
    }
  }

  return {
    onMade(kind, { name, asked }, data) {
      made.push({ kind, name, asked, since: journal.next() })
      if (data) checkKept(name, data)
    },
    /** An item's data has changed. `old` is left out if the slice was replaced. */
    onData(name, data, old) {
      checkKept(name, data)
      for (const [, { kind, times, notesUnder }] of marksOf(data)) {
        if (times > 1) fail('updates', `${name} has a ${kind} mark ${times} times`)
        if (kind === 'note' && old && data.asked !== old.asked) count('update outlives a load')
        if (kind !== 'guess') continue
        if (notesUnder !== countNotes(data)) fail('updates', `${name} has a note over a guess`)
        if (notesUnder) count('update under a patch')
      }
      for (const [asked] of guessesIn(old)) {
        const write = journal.writes.get(Number(asked))
        if (write && !data.marks?.[asked]) write.hadGap = true
      }
    },
    /** By the end, each write has told its callbacks once how it went. */
    checkCallbacks() {
      for (const { callbacks, hasFailed, wasRefused } of journal.writes.values()) {
        if (!callbacks) continue
        const first = hasFailed === false ? 'onSuccess,' : wasRefused ? 'onError,' : ''
        if (`${callbacks}` !== `${first}onSettled`) fail('callbacks', `a write ran [${callbacks}]`)
        count(`callbacks: ${callbacks}`)
      }
    },
  }
}
