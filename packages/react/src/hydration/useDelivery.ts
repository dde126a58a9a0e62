import { createElement } from 'react'
import type { ReactElement, ReactNode } from 'react'
import { useReduxContext } from '../store/useRedux.js'
import type { Redux } from '../store/useRedux.js'
import { OnCommit } from './OnCommit.js'
import { useStallGuard } from './useStallGuard.js'

/** What a component gives the hooks below it, and the effect that puts it into the store. */
export interface Offer {
  readonly value: Redux
  readonly effect: () => () => void
}

/** Renders children under an offer. Its effect runs before any of theirs. */
export function useDelivery({ value, effect }: Offer, children: ReactNode): ReactElement {
  const { Provider } = useReduxContext()
  const onCommit = createElement(OnCommit, { effect })
  return createElement(Provider, { value: useStallGuard(value) }, onCommit, children)
}
