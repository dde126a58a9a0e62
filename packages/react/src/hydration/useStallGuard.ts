import { useEffect, useMemo, useState } from 'react'
import { PATIENCE } from '../../../redux/src/internal.js'

/**
 * When a page's connection breaks, Chromium fires no event, and React waits for the rest of the HTML
 * for ever. But it renders a boundary that is still streaming by itself once a context above it
 * changes. So this gives a context's value, and a copy of it if the page is slow to end.
 */
export function useStallGuard<Value extends object>(value: Value): Value {
  const [isStalled, setStalled] = useState(false)
  useEffect(() => {
    const page = globalThis.document as Document | undefined
    if (page?.readyState !== 'loading') return
    const timer = setTimeout(() => setStalled(true), PATIENCE)
    const stop = () => {
      clearTimeout(timer)
      page.removeEventListener('DOMContentLoaded', stop)
    }
    page.addEventListener('DOMContentLoaded', stop)
    return stop
  }, [])
  return useMemo(() => (isStalled ? { ...value } : value), [value, isStalled])
}
