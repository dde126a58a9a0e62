import type { Field, Row, Schema } from '../../protocol'

export interface ChartSpec {
  id: string
  dataset: string
  shape: 'area' | 'bars'
}

export interface Chart extends Field {
  values: number[]
}

/** Each chart draws the field of its dataset that has the chart's id. */
export const chartSpecs: ChartSpec[] = [
  { id: 'revenue', dataset: 'sales', shape: 'area' },
  { id: 'orders', dataset: 'sales', shape: 'bars' },
  { id: 'returns', dataset: 'sales', shape: 'area' },
  { id: 'visitors', dataset: 'web', shape: 'area' },
  { id: 'signups', dataset: 'web', shape: 'bars' },
  { id: 'bounces', dataset: 'web', shape: 'area' },
]

export function toChart({ id, dataset }: ChartSpec, schema: Schema, rows: Row[]): Chart {
  const field = schema.fields[id]
  if (!field) throw new Error(`The ${dataset} schema has no field "${id}"`)
  return { ...field, values: rows.map((row) => row[id] ?? 0) }
}
