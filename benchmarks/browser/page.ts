// The script of the benchmark's page. The runner calls `sample` once per round.
import { takeSample } from '../sample.js'
import { contenders, type BrowserSetUp } from './contenders/index.js'
import { workloads, type BrowserWorkload } from './workloads.js'

Object.assign(window, {
  sample: (setUp: BrowserSetUp, workload: BrowserWorkload, keys: number) =>
    takeSample(() => workloads[workload](contenders[setUp], keys)),
})
