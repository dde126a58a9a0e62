/* global document */
import { dedupe } from 'redux-inflight/core'

/** @typedef {{ labels: string[], max: number, regions: Record<string, number[]> }} Dataset */

const counts = { calls: 0, requests: 0 }

const getDataset = dedupe(
  /** @param {string} name */
  async (name, { signal }) => {
    counts.requests++
    const response = await fetch(`data/${name}.json`, { signal })
    if (!response.ok) throw new Error(`The server answered ${response.status}`)
    return /** @type {Dataset} */ (await response.json())
  },
  { staleTime: Infinity },
)

/** @param {HTMLElement} chart */
async function draw(chart) {
  const { region = '' } = chart.dataset
  const caption = element('figcaption', { textContent: region })
  chart.replaceChildren(caption, 'Loading…')
  try {
    counts.calls++
    const { labels, max, regions } = await getDataset('sales')
    const bars = labels.map((textContent, index) => {
      const label = element('label', { textContent })
      label.append(element('meter', { max, value: regions[region]?.[index] }))
      return label
    })
    chart.replaceChildren(caption, ...bars)
  } catch (error) {
    chart.replaceChildren(caption, String(error))
  }
}

async function drawAll() {
  await Promise.all(Array.from(document.querySelectorAll('figure'), draw))
  document
    .querySelector('[role=status]')
    ?.replaceChildren(`Calls: ${counts.calls}. Requests: ${counts.requests}.`)
}

/**
 * @param {string} tag
 * @param {object} properties
 */
function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties)
}

document.querySelector('button')?.addEventListener('click', () => {
  getDataset.clear()
  drawAll()
})
drawAll()
