import { button, h, setAttributes } from './dom.js'
import type { View } from './view.js'

/** The tab strip. As in any other, the arrow keys move along it, and Tab leaves it. */
export class Tabs {
  readonly element = h('div', { class: 'tabs', role: 'tablist', 'aria-label': 'Views' })
  current: View
  private readonly buttons: Map<View, HTMLElement>
  private readonly onChange: () => void

  constructor(views: readonly [View, ...View[]], onChange: () => void) {
    this.current = views[0]
    this.onChange = onChange
    const buttonOf = (view: View) =>
      button(view.name, () => this.choose(view), {
        role: 'tab',
        id: `tab-${view.name}`,
        'aria-controls': 'body',
      })
    this.buttons = new Map(views.map((view) => [view, buttonOf(view)]))
    this.element.append(...this.buttons.values())
    this.element.addEventListener('keydown', (event) => this.onKey(event))
  }

  choose(view: View): void {
    this.current = view
    this.paint()
    this.onChange()
  }

  paint(): void {
    for (const [view, tab] of this.buttons) {
      const isCurrent = view === this.current
      tab.hidden = !!view.isHidden?.()
      setAttributes(tab, { 'aria-selected': isCurrent, tabindex: isCurrent ? 0 : -1 })
    }
  }

  private onKey(event: KeyboardEvent): void {
    const views = [...this.buttons.keys()].filter((view) => !view.isHidden?.())
    const at = views.indexOf(this.current)
    const targets: Record<string, number | undefined> = {
      ArrowRight: at + 1,
      ArrowLeft: at - 1,
      Home: 0,
      End: -1,
    }
    const target = targets[event.key]
    if (target === undefined) return
    event.preventDefault()
    this.choose(views[(target + views.length) % views.length]!)
    this.buttons.get(this.current)!.focus()
  }
}
