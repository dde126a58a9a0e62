import type { Field } from '../../protocol'
import type { Chart } from './charts'

const formats: Record<Field['unit'], Intl.NumberFormatOptions> = {
  count: {},
  dollars: { style: 'currency', currency: 'USD', maximumFractionDigits: 0 },
  percent: { style: 'percent', minimumFractionDigits: 1 },
}

/** A chart's one big figure, combined and formatted as its schema says. */
export function headline({ values, summary, unit }: Chart): string {
  const sum = values.reduce((total, value) => total + value, 0)
  return (summary === 'sum' ? sum : sum / values.length).toLocaleString('en-US', formats[unit])
}
