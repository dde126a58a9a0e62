import { useEffect, useLayoutEffect, useRef, useState } from 'react'
import {
  createDuplicateFinder,
  type DuplicateFinder,
  type DuplicateRow,
} from 'redux-inflight/devtools'
import './Duplicates.css'

const REFRESH_TIME = 250

/** What the duplicate finder makes of a naive page. It sees only the browser's own timings. */
export function Duplicates() {
  const finder = useRef<DuplicateFinder>(undefined)
  const [rows, setRows] = useState<DuplicateRow[]>([])

  // It must be watching before the page's effects send their requests.
  useLayoutEffect(() => (finder.current = createDuplicateFinder()).stop, [])
  useEffect(() => {
    const refresh = () =>
      setRows(finder.current!.report({ print: false }).filter((row) => row.duplicates))
    const timer = setInterval(refresh, REFRESH_TIME)
    return () => clearInterval(timer)
  }, [])

  if (!rows.length) return null
  return (
    <table className="duplicates">
      <caption>
        Found by <code>createDuplicateFinder()</code>
      </caption>
      <thead>
        <tr>
          <th>URL</th>
          <th>Calls</th>
          <th>Duplicates</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ name, calls, duplicates }) => (
          <tr key={name}>
            <td>{new URL(name).pathname}</td>
            <td>{calls}</td>
            <td>{duplicates}</td>
          </tr>
        ))}
      </tbody>
    </table>
  )
}
