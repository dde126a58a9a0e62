import { useRequest } from 'redux-inflight/react'
import { Lesson } from '../ui/Lesson'
import { ChartCard } from './ChartCard'
import { chartSpecs, type ChartSpec } from './charts'
import { getChart } from './requests'
import source from './requests.ts?raw'

export function ChartsPage() {
  return (
    <Lesson
      title="Six charts, two schemas"
      lead="Every chart asks for its schema, and each schema loads once. Cancel a chart: its neighbours carry on."
      file="analytics/requests.ts"
      source={source}
    >
      {chartSpecs.map((spec) => (
        <SharedChart key={spec.id} spec={spec} />
      ))}
    </Lesson>
  )
}

function SharedChart({ spec }: { spec: ChartSpec }) {
  return <ChartCard spec={spec} load={useRequest(getChart, spec)} />
}
