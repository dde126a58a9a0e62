const remoteJob = require('./remote-job.cjs')

remoteJob(
  require('redux-inflight/core'),
  require('redux-inflight/tabs'),
  require('redux-inflight/redis'),
)
