import { h, setAttributes, setText } from '../inspector/dom.js'

/** The colour of a row. Its state is in words as well. */
export type Tone = 'running' | 'good' | 'bad' | 'warn' | 'plain'

/** A key may be megabytes long, and a row has room for a little. */
const MAX_CELL_LENGTH = 300

/** Paints a row's cells, each as its classes and its text. A cell without text is left to the caller. */
export function paintCells(
  row: HTMLElement,
  { label, tone }: { label: string; tone: Tone },
  cells: readonly (readonly [classes: string, text?: string])[],
): void {
  if (!row.firstChild) row.append(...cells.map(([classes]) => h('span', { class: classes })))
  setAttributes(row, { 'aria-label': label.slice(0, MAX_CELL_LENGTH), 'data-tone': tone })
  cells.forEach(([, text], index) => {
    if (text !== undefined) setText(row.children[index]!, text.slice(0, MAX_CELL_LENGTH))
  })
}
