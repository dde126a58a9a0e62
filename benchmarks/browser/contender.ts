import type { ReactNode } from 'react'
import type { Item } from '../item.js'

/** One library's fresh store or cache, as components see it. */
export interface Binding {
  provide: (children: ReactNode) => ReactNode
  useItem: (id: number) => Item | undefined
}

/** Sets a library up, which is not timed. */
export type Contender = (load: (id: number) => Promise<Item>) => Binding
