/** What every loader in the benchmarks resolves to. */
export interface Item {
  id: number
  title: string
}

export const titleOf = (id: number) => `Item ${id}`

export const itemOf = (id: number): Item => ({ id, title: titleOf(id) })
