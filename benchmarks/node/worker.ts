// Runs one trial in a process of its own, so that it pays for its own garbage and nobody else's.
// Each message from the runner is answered with one sample. A wrong result ends the process.
import { takeSample } from '../sample.js'
import { contenders, type NodeSetUp } from './contenders/index.js'
import { workloads, type NodeWorkload } from './workloads.js'

const [setUp, workload, size] = process.argv.slice(2) as [NodeSetUp, NodeWorkload, string]

const run = () => workloads[workload](contenders[setUp], Number(size))

process.on('message', () => void takeSample(run).then((sample) => process.send!(sample)))
