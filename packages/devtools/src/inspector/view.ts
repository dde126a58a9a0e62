/** One of the inspector's tabs: a list, and the details of the item that is selected. */
export interface View<Item = unknown> {
  readonly name: string
  /** Shown in place of a list that has nothing in it. */
  readonly emptyText: string
  /** Whether the list grows at its end, and stays scrolled there. */
  readonly followsEnd?: boolean
  /** A tab for a feature that the app may not use. */
  isHidden?(): boolean
  /** The items that match a search, which is in lower case. */
  items(query: string): readonly Item[]
  idOf(item: Item): string
  /** Told of the items in sight, before they are painted. */
  prepare?(items: readonly Item[]): void
  /** Fills a row, which is empty the first time and this item's afterwards. */
  paint(row: HTMLElement, item: Item): void
  describe(item: Item): Description
}

/** A line of text, or keys that lead to their entries. It is left out if it has neither. */
export type Fact = readonly [label: string, content: string | readonly string[] | undefined]

/** A button. Without `run` it is disabled, and `hint` says why. */
export interface Command {
  readonly label: string
  readonly run?: () => void
  readonly hint?: string
}

export interface Description {
  readonly title: string
  readonly commands: readonly Command[]
  readonly facts: readonly Fact[]
  readonly values: readonly (readonly [label: string, value: unknown])[]
}
