/** What every loader in the benchmarks resolves to. */
export interface Item {
  id: number
  title: string
}

export type Loader = (id: number) => Promise<Item>

/** One library's fresh store or cache, behind the operations that workloads need. */
export interface Client {
  /** Loads an item, sharing the work and keeping the result. */
  get(id: number): Promise<Item>
  /** Reads the kept result without loading. */
  read(id: number): Item | undefined
  dispose?(): void
}

/** Sets a library up as its documentation advises. The set-up is not timed. */
export type Contender = (load: Loader) => Client
