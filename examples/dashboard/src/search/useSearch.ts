import { useEffect, useState } from 'react'
import { cancelRequests, isCancelled } from 'redux-inflight'
import type { SearchHit } from '../../protocol'
import { useAppDispatch } from '../app/hooks'
import type { AppThunk } from '../app/store'

/** Makes the thunk that searches for a text. Its flight must have the tag `search`. */
export type Search = (text: string) => AppThunk<Promise<SearchHit[]>>

export interface Answer {
  text: string
  hits?: SearchHit[]
  error?: Error
}

const cancelSearches = () => cancelRequests({ tags: ['search'] })

/**
 * Keeps whichever answer arrived last. It has no timer and no guard against a late answer, so that
 * what the page shows is the work of the policies alone.
 */
export function useSearch(search: Search) {
  const dispatch = useAppDispatch()
  const [answer, setAnswer] = useState<Answer>()
  const [running, setRunning] = useState(0)

  useEffect(() => () => void dispatch(cancelSearches()), [dispatch])

  async function searchFor(text: string) {
    if (!text) {
      dispatch(cancelSearches())
      setAnswer(undefined)
      return
    }

    setRunning((count) => count + 1)
    try {
      setAnswer({ text, hits: await dispatch(search(text)) })
    } catch (error) {
      if (!isCancelled(error)) setAnswer({ text, error: error as Error })
    } finally {
      setRunning((count) => count - 1)
    }
  }

  return { answer, isSearching: running > 0, searchFor }
}
