import type { Row, Schema } from '../../protocol.ts'

export const schemas = new Map<string, Schema>([
  [
    'sales',
    {
      table: 'orders',
      fields: {
        revenue: { label: 'Revenue', unit: 'dollars', summary: 'sum' },
        orders: { label: 'Orders', unit: 'count', summary: 'sum' },
        returns: { label: 'Return rate', unit: 'percent', summary: 'mean' },
      },
    },
  ],
  [
    'web',
    {
      table: 'visits',
      fields: {
        visitors: { label: 'Visitors', unit: 'count', summary: 'sum' },
        signups: { label: 'Sign-ups', unit: 'count', summary: 'sum' },
        bounces: { label: 'Bounce rate', unit: 'percent', summary: 'mean' },
      },
    },
  ],
])

// The figures are made up. They come from waves, not from chance, so every run draws the same charts.
function series(start: number, end: number, phase: number) {
  return (day: number) => {
    const trend = start + ((end - start) * day) / 27
    const weekly = Math.sin((day * 2 * Math.PI) / 7 + phase)
    const noise = Math.sin(day * day + phase)
    return trend * (1 + 0.11 * weekly + 0.06 * noise)
  }
}

function fourWeeks(row: (day: number) => Row): Row[] {
  return Array.from({ length: 28 }, (_, day) => row(day))
}

export const tables = new Map<string, Row[]>([
  [
    'orders',
    fourWeeks((day) => ({
      revenue: Math.round(series(2100, 4600, 0)(day)),
      orders: Math.round(series(70, 135, 0.4)(day)),
      returns: series(0.052, 0.027, 2)(day),
    })),
  ],
  [
    'visits',
    fourWeeks((day) => ({
      visitors: Math.round(series(3900, 6400, 4)(day)),
      signups: Math.round(series(34, 92, 3)(day)),
      bounces: series(0.51, 0.33, 1)(day),
    })),
  ],
])
