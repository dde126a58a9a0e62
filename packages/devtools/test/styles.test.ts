/** @jest-environment ./packages/react/test/environment.cjs */
import { createRequest, resetRequests } from 'redux-inflight'
import { openApp } from '../../outbox/test/app.js'
import { createPlainStore } from '../../redux/test/stores.js'
import { inspect, withInspectors } from './mounted.js'

withInspectors()
let store, ui
const getPart = createRequest('part', (id) => id)

async function open(tab) {
  store = createPlainStore()
  await store.dispatch(getPart(1))
  ui = inspect(store)
  await ui.press(tab)
}

/**
 * What the inspector's own sheet gives each element, outside any media or container query. jsdom
 * applies no styles within a shadow tree, so the rules that match are merged here, in their order.
 */
function stylesOf(...elements) {
  const style = document.body.appendChild(ui.shown('style')[0].cloneNode(true))
  const rules = [...style.sheet.cssRules].filter(({ selectorText }) =>
    /^[^:]+$/.test(selectorText ?? ''),
  )
  style.remove()
  return elements.map((element) =>
    Object.fromEntries(
      rules
        .filter(({ selectorText }) => element.matches(selectorText))
        .flatMap(({ style }) => Array.from(style, (name) => [name, style.getPropertyValue(name)])),
    ),
  )
}

const IN_A_LINE = { display: 'flex' }
const FAINT = { color: 'var(--faint)' }
const KEY = { font: expect.stringContaining('var(--mono)') }
const STATE = { color: 'var(--tone)' }
const NUMBER = { 'text-align': 'right' }

describe('the panel', () => {
  test('the tabs and the tools share a bar, and the view takes the rest', async () => {
    await open('Timeline')
    const [tabs, view] = ui.shown('[role=tablist], [role=tabpanel]')
    expect(stylesOf(tabs.parentNode, tabs, ui.searchBox().parentNode, view)).toMatchObject([
      { ...IN_A_LINE, 'flex-wrap': 'wrap' },
      IN_A_LINE,
      IN_A_LINE,
      { ...IN_A_LINE, flex: '1 1 0' },
    ])
  })

  test('a list scrolls over a sheet, on which rows lie one below another', async () => {
    await open('Entries')
    store.dispatch(getPart.setData(2, 2))
    await ui.paint()
    const [first, second] = ui.rows()
    const sheet = first.parentNode
    expect(stylesOf(ui.list(), sheet, first)).toMatchObject([
      { overflow: 'hidden auto' },
      { position: 'relative' },
      { position: 'absolute', height: '28px' },
    ])
    expect([first.style.top, second.style.top, sheet.style.height]).toEqual(['0px', '28px', '56px'])
    // A screen reader must find the options directly within the list box.
    expect(sheet.getAttribute('role')).toBe('presentation')
  })
})

describe('columns', () => {
  const columns = () => stylesOf(...ui.rows()[0].children)

  test('in the timeline, the track takes the spare room', async () => {
    await open('Timeline')
    store.dispatch(getPart(2))
    await ui.paint()
    expect(columns()).toMatchObject([
      { ...KEY, width: '30%' },
      FAINT,
      { color: 'var(--warn)' },
      { flex: '1', position: 'relative' },
      NUMBER,
      NUMBER,
    ])
  })

  test('among entries, the key does', async () => {
    await open('Entries')
    expect(columns()).toMatchObject([{ ...KEY, flex: '1' }, FAINT, STATE, NUMBER, NUMBER])
  })

  test('in the outbox, the name of the write does', async () => {
    const app = await openApp({ isOnline: false })
    app.add('milk')
    ui = inspect(app.store)
    await ui.press('Outbox')
    expect(columns()).toMatchObject([{ ...KEY, flex: '1' }, STATE, NUMBER])
  })
})

describe('details', () => {
  test('they scroll on their own, below a title with a small button beside it', async () => {
    await open('Entries')
    await ui.select()
    const close = ui.button('Close details')
    const label = ui.shown('pre')[0].previousSibling
    expect(stylesOf(ui.details(), close.parentNode, close, label)).toMatchObject([
      { overflow: 'auto' },
      IN_A_LINE,
      { width: '28px' },
      FAINT,
    ])
  })

  test('each key is a chip, which is underlined only if it leads to an entry', async () => {
    await open('Timeline')
    const getPage = createRequest('page', (_, { dispatch }) => dispatch(getPart(2)))
    await store.dispatch(getPage())
    store.dispatch(resetRequests({ key: getPage.key() }))
    await ui.select('part(2)')
    const [gone, kept] = stylesOf(...ui.shown('dd > *'))
    expect([gone, kept]).toMatchObject([KEY, KEY])
    expect([gone['text-decoration'], kept['text-decoration']]).toEqual([undefined, 'underline'])
  })
})
