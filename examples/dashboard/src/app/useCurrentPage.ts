import { useSyncExternalStore } from 'react'
import { pages, type Page } from './pages'

function subscribe(onChange: () => void) {
  window.addEventListener('hashchange', onChange)
  return () => window.removeEventListener('hashchange', onChange)
}

/** The page that the address names, or the first. */
export function useCurrentPage(): Page {
  const hash = useSyncExternalStore(subscribe, () => location.hash)
  return pages.find((page) => page.hash === hash) ?? pages[0]
}
