const mainJob = require('./main-job.cjs')

mainJob(require('redux-inflight'), require('@reduxjs/toolkit'))
