import { expect } from 'chai'
import { createPagedRequest } from 'redux-inflight'
import { slowLoader } from '../harness/loader'
import { scenario } from '../harness/scenario'
import { createStore } from '../harness/store'

const declareFeed = (load) =>
  createPagedRequest('feed', load, {
    firstPage: 0,
    nextPage: (_page, cursor) => (cursor < 2 ? cursor + 1 : null),
  })

scenario('overlapping calls for more load one page, up to the end', async () => {
  const { dispatch } = createStore()
  const load = slowLoader((_arg, _count, { cursor }) => cursor)
  const getFeed = declareFeed(load)
  await dispatch(getFeed())
  await Promise.all([dispatch(getFeed.loadNext()), dispatch(getFeed.loadNext())])
  expect(await dispatch(getFeed.loadNext())).to.deep.include({ pages: [0, 1, 2], hasNext: false })
  expect(load.args).to.have.length(3)
})

scenario('a call for more during a refresh adds its page afterwards', async () => {
  const { dispatch } = createStore()
  const getFeed = declareFeed(slowLoader((_arg, count, { cursor }) => `${cursor} in load ${count}`))
  await dispatch(getFeed())
  dispatch(getFeed(undefined, { force: true }))
  expect((await dispatch(getFeed.loadNext())).pages).to.eql(['0 in load 2', '1 in load 3'])
})
