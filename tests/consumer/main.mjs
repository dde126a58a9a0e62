import * as toolkit from '@reduxjs/toolkit'
import * as inflight from 'redux-inflight'
import mainJob from './main-job.cjs'

await mainJob(inflight, toolkit)
