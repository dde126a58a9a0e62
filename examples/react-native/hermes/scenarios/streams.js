import { expect } from 'chai'
import { createStream, fromWebSocket } from 'redux-inflight'
import { pass, scenario } from '../harness/scenario'
import { createStore } from '../harness/store'

/** Sends two numbers and closes. Only the second connection closes cleanly. */
function socketFrom(first) {
  const listeners = {}
  setTimeout(() => listeners.message({ data: first }), 10)
  setTimeout(() => listeners.message({ data: first + 1 }), 20)
  setTimeout(() => listeners.close({ code: first ? 1000 : 1006 }), 30)
  return { addEventListener: (type, listener) => (listeners[type] = listener), close() {} }
}

scenario('callers share a stream, which resumes when its socket is lost', async () => {
  const { dispatch, read } = createStore()
  const starts = []
  const getLines = createStream(
    'lines',
    async function* (_, context) {
      starts.push(context.data.length)
      for await (const line of fromWebSocket(socketFrom(context.data.length), context)) yield line
    },
    { initial: [], reduce: (lines, line) => [...lines, line], reconnect: { delay: 100 } },
  )
  const first = dispatch(getLines())
  await pass(50)
  expect(read(getLines)).to.deep.include({ data: [0, 1], isFetching: true })
  expect(await Promise.all([first, dispatch(getLines())])).to.eql(Array(2).fill([0, 1, 2, 3]))
  expect(starts).to.eql([0, 2])
})
