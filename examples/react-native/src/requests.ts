import { createPagedRequest, retry, timeout, whenOnline } from 'redux-inflight'
import type { Api } from './api'
import { online } from './sources'

export const getPosts = createPagedRequest.withTypes<{ extra: { api: Api } }>()(
  'posts',
  (_: void, { cursor, extra, signal }) => extra.api.fetchPosts(cursor, signal),
  {
    firstPage: null as number | null,
    nextPage: (page) => page.next,
    // Saved posts that are older than this show at launch while they load again.
    staleTime: 60_000,
    // Each attempt waits for a connection, and only then does its time begin.
    policies: [retry(), whenOnline(online), timeout(10_000)],
  },
)
