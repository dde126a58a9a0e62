// The main job, given the libraries as either module system loads them.
const assert = require('node:assert/strict')

module.exports = async function mainJob(inflight, { configureStore }) {
  const { createInflightMiddleware, createRegistry, createRequest, inflightReducer } = inflight
  const loads = []
  const requests = createRegistry()
  const store = configureStore({
    reducer: { inflight: inflightReducer },
    middleware: (getDefault) =>
      getDefault({ thunk: { extraArgument: { loads, requests } } }).prepend(
        createInflightMiddleware(requests),
      ),
  })
  const getBook = createRequest('book', async (id, { extra }) => {
    extra.loads.push(id)
    return { id, author: 'Woolf' }
  })
  const getAuthorOf = createRequest('authorOf', async (id, { dispatch }) => {
    const book = await dispatch(getBook(id))
    return book.author
  })
  const getStalled = createRequest('stalled', () => new Promise(() => {}))

  const results = await Promise.all([store.dispatch(getBook(1)), store.dispatch(getAuthorOf(1))])
  assert.deepEqual(results, [{ id: 1, author: 'Woolf' }, 'Woolf'])
  assert.deepEqual(loads, [1])
  assert.equal(getAuthorOf.select(store.getState(), 1).data, 'Woolf')

  const stalled = store.dispatch(getStalled(1))
  store.dispatch(getStalled.cancel(1))
  await assert.rejects(stalled, (error) => inflight.isCancelled(error))
  assert.equal(requests.size, 0)

  console.log('shared, chained and cancelled')
}
