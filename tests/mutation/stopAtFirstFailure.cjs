const { addEventHandler } = require('jest-circus')

let hasFailed = false
addEventHandler(({ name, test }) => {
  if (name === 'test_done' && test.errors.length > 0) hasFailed = true
  if (name === 'test_start' && hasFailed) test.mode = 'skip'
})
