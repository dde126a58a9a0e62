/* global test, expect */
// Run by Jest 27, whose resolver ignores `exports`. entries.json lists the names to require.
test.each(require('./entries.json'))('%s loads', (entry) => {
  expect(Object.keys(require(entry))).not.toEqual([])
})

test('the entries share one copy of the code', () => {
  expect(require('redux-inflight/core').TimeoutError).toBe(require('redux-inflight').TimeoutError)
})
