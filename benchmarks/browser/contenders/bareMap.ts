import { useEffect, useState } from 'react'
import type { Item } from '../../item.js'
import type { Contender } from '../contender.js'

/** The floor: promises in a Map, with no store, no status and no cancelling. The rest is React's. */
export const bareMap: Contender = (load) => {
  const promises = new Map<number, Promise<Item>>()

  function useItem(id: number) {
    const [item, setItem] = useState<Item>()
    useEffect(() => {
      if (!promises.has(id)) promises.set(id, load(id))
      void promises.get(id)!.then(setItem)
    }, [id])
    return item
  }

  return { provide: (children) => children, useItem }
}
