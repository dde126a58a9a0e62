import * as core from 'redux-inflight/core'
import * as redis from 'redux-inflight/redis'
import * as tabs from 'redux-inflight/tabs'
import remoteJob from './remote-job.cjs'

await remoteJob(core, tabs, redis)
