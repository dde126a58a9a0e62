import { Component } from 'react'

interface Props {
  /** Returns the function that cleans up. */
  readonly effect: () => () => void
}

/**
 * Runs an effect before the layout effects of its later siblings. It is a class because React 18
 * warns of `useLayoutEffect` on a server.
 */
export class OnCommit extends Component<Props> {
  private cleanUp?: () => void

  override componentDidMount(): void {
    const previous = this.cleanUp
    this.cleanUp = this.props.effect()
    previous?.()
  }

  override componentDidUpdate({ effect }: Props): void {
    if (effect !== this.props.effect) this.componentDidMount()
  }

  override componentWillUnmount(): void {
    this.cleanUp?.()
    this.cleanUp = undefined
  }

  override render(): null {
    return null
  }
}
