import { isAnyOf } from '@reduxjs/toolkit'
import { startedOver } from './controlsSlice'
import { loggedOut } from './sessionSlice'

/** The actions after which nothing loaded earlier, or still loading, may reach the screen. */
export const shouldReset = isAnyOf(loggedOut, startedOver)
