import { LoadCard, type Load } from '../ui/LoadCard'
import './ChartCard.css'
import type { Chart, ChartSpec } from './charts'
import { headline } from './headline'
import { Plot } from './Plot'

export function ChartCard({ spec, load }: { spec: ChartSpec; load: Load<Chart> }) {
  return (
    <LoadCard name={`${spec.id} chart`} load={load}>
      {(chart) => (
        <div className="chart" data-dataset={spec.dataset}>
          <h2>{chart.label}</h2>
          <span className="chart-dataset">{spec.dataset}</span>
          <strong>{headline(chart)}</strong>
          <Plot values={chart.values} shape={spec.shape} />
        </div>
      )}
    </LoadCard>
  )
}
