import './environment'
import { runScenarios } from './harness/scenario'

const files = require.context('./scenarios')
files.keys().forEach(files)
runScenarios()
