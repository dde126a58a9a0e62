// Runs one trial in a process of its own, so that it pays for its own garbage and nobody else's.
// Each message from the runner is answered with one sample. A wrong result ends the process.
import { takeSample } from '../sample.js'
import { contenders, type NodeContender } from './contenders/index.js'
import { workloads, type NodeWorkload } from './workloads.js'

const [contender, workload, size] = process.argv.slice(2) as [NodeContender, NodeWorkload, string]

const run = () => workloads[workload](contenders[contender], Number(size))

process.on('message', () => void takeSample(run).then((sample) => process.send!(sample)))
