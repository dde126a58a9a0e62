import { addressOf } from './controlsSlice'
import { useAppSelector } from './hooks'

/** Opens this page in a tab that belongs to the same round. */
export function OpenTabButton() {
  const address = useAppSelector((state) => addressOf(state.controls))

  return (
    <button onClick={() => window.open(address + location.hash, '_blank', 'noopener')}>
      Open another tab
    </button>
  )
}
