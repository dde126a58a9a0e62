/** The model of which results were made from which, by key. */
export class Sources {
  byUser = new Map()

  add(user, source) {
    this.byUser.set(user, (this.byUser.get(user) ?? new Set()).add(source))
  }

  replace(user, sources) {
    this.byUser.set(user, new Set(sources))
  }

  usersOf(source) {
    return [...this.byUser].filter(([, sources]) => sources.has(source)).map(([user]) => user)
  }

  /** A dropped result is remembered for as long as another was made from it. */
  forgetUnless(isKept) {
    const isUnused = (key) => !isKept(key) && !this.usersOf(key).length
    for (let key; (key = [...this.byUser.keys()].find(isUnused));) this.byUser.delete(key)
  }
}
