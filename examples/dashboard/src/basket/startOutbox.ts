import type { AppThunk } from '../app/store'
import { outbox } from './requests'

/**
 * Starts the outbox. Its queue belongs to a round, which a reload would end, so the round goes into
 * the address as soon as there is a write to keep.
 */
export const startOutbox = (): AppThunk<void> => (dispatch, getState) => {
  dispatch(
    outbox.subscribe(({ waiting, failed }) => {
      const { round } = getState().controls
      const address = new URL(location.href)
      if (waiting.length + failed.length > 0) address.searchParams.set('round', round)
      else if (address.searchParams.get('round') !== round) address.searchParams.delete('round')
      if (address.href !== location.href) history.replaceState(null, '', address)
    }),
  )
  dispatch(outbox.start())
}
