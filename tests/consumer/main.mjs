import * as toolkit from '@reduxjs/toolkit'
import * as inflight from 'redux-inflight'
import mainJob from './main-job.cjs'

// Node sees only a default export in Redux Toolkit 1.9.
await mainJob(inflight, toolkit.default ?? toolkit)
