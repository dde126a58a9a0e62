import { nanoid } from '@reduxjs/toolkit'
import type { RequestContext } from 'redux-inflight'
import type { Token } from '../../protocol'
import type { AppTypes } from '../app/createAppRequest'

export interface TradedToken extends Token {
  /** The tab that made the request. */
  tabId: string
}

export const THIS_TAB = nanoid()

/** Spends the token that the round's tabs keep between them, and keeps the one it gets back. */
export async function tradeToken(
  _: void,
  { extra, getState, signal }: RequestContext<AppTypes>,
): Promise<TradedToken> {
  const place = `token/${getState().controls.round}`
  const token = await extra.api.spendToken(localStorage.getItem(place) ?? '1', signal)
  localStorage.setItem(place, `${token.serial}`)
  return { ...token, tabId: THIS_TAB }
}
