import type { Trial } from '../measure.js'
import type { Metric } from '../sample.js'
import {
  scenarios,
  type ContenderName,
  type HostName,
  type Scenario,
  type ScenarioName,
} from '../scenarios.js'

/** One contender's values by round, or the reason why there are none. */
export interface Series {
  values: number[]
  missing: Trial['missing']
}

/** One metric at one size of a scenario, for all its contenders. */
export interface Row {
  scenario: ScenarioName
  host: HostName
  metric: Metric
  size: number
  label: string
  series: Map<ContenderName, Series>
}

export function rowsOf(scenario: ScenarioName, trials: Trial[]): Row[] {
  const { host, sizes, labels }: Scenario = scenarios[scenario]
  return (Object.entries(labels) as [Metric, string][]).flatMap(([metric, label]) =>
    sizes.map((size) => ({
      scenario,
      host,
      metric,
      size,
      label: label.replace('#', size.toLocaleString('en-US')),
      series: new Map(
        trials
          .filter((trial) => trial.size === size)
          .map(({ contender, samples, missing }) => [
            contender,
            { values: samples.map((sample) => sample[metric]!), missing },
          ]),
      ),
    })),
  )
}

export function findRow(rows: Row[], wanted: Pick<Row, 'scenario' | 'metric' | 'size'>) {
  return rows.find(
    ({ scenario, metric, size }) =>
      scenario === wanted.scenario && metric === wanted.metric && size === wanted.size,
  )
}

/** Divides within each round that both ran in, so that a busy moment slows both sides. */
export function pairedRatios(above: Series, below: Series): number[] {
  return above.values
    .slice(0, below.values.length)
    .map((value, round) => value / below.values[round]!)
}
