import { createRoot } from 'react-dom/client'
import { check } from '../check.js'
import { itemOf, titleOf } from '../item.js'
import { sleep, timed, type Sample } from '../sample.js'
import type { Contender } from './contender.js'
import { oneByOne, together, type Deliver } from './replies.js'

const COMPONENTS = 2_000
const LATE_RENDER_MS = 50

/** Times from `root.render` until React has committed the last component's data to the DOM. */
async function mount(contender: Contender, keys: number, deliver: Deliver): Promise<Sample> {
  const counts = { loads: 0, renders: 0, shown: 0 }
  const { provide, useItem } = contender((id) => {
    counts.loads += 1
    return new Promise((resolve) => deliver(() => resolve(itemOf(id))))
  })

  let finish: () => void
  const allShown = new Promise<void>((resolve) => (finish = resolve))
  const countRender = () => (counts.renders += 1)
  function countShown(element: HTMLElement | null) {
    if (element && (counts.shown += 1) === COMPONENTS) finish()
  }
  function Row({ id }: { id: number }) {
    const item = useItem(id)
    countRender()
    return <div ref={item && countShown}>{item?.title ?? 'Loading'}</div>
  }

  const ids = Array.from({ length: COMPONENTS }, (_, index) => index % keys)
  const app = provide(ids.map((id, index) => <Row key={index} id={id} />))
  const container = document.body.appendChild(document.createElement('div'))
  const root = createRoot(container)
  const [, time] = await timed(() => {
    root.render(app)
    return allShown
  })

  ids.forEach((id, index) => check(container.children[index]?.textContent, titleOf(id), 'A row'))
  await sleep(LATE_RENDER_MS)
  check(counts.loads, keys, 'Loads')
  const renders = counts.renders / COMPONENTS

  root.unmount()
  container.remove()
  // What unmounting has scheduled must not run in the next run's time.
  await new Promise(requestAnimationFrame)
  return { time, renders }
}

export const workloads = {
  mountOneByOne: (contender: Contender, keys: number) => mount(contender, keys, oneByOne()),
  mountTogether: (contender: Contender, keys: number) => mount(contender, keys, together()),
}

export type BrowserWorkload = keyof typeof workloads
