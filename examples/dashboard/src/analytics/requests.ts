import { createAppRequest } from '../app/createAppRequest'
import { toChart, type ChartSpec } from './charts'

export const getSchema = createAppRequest('schema', (id: string, { extra, signal }) =>
  extra.api.fetchSchema(id, signal),
)
export const getRows = createAppRequest('rows', (table: string, { extra, signal }) =>
  extra.api.fetchRows(table, signal),
)

// Each chart preloads its schema as if it were alone. The first starts the flight; the rest join.
export const getChart = createAppRequest(
  'chart',
  async (spec: ChartSpec, { dispatch }) => {
    const schema = await dispatch(getSchema(spec.dataset))
    return toChart(spec, schema, await dispatch(getRows(schema.table)))
  },
  { key: (spec) => spec.id },
)
