import { createSlice } from '@reduxjs/toolkit'

export const sessionSlice = createSlice({
  name: 'session',
  initialState: { isLoggedIn: true },
  reducers: {
    loggedIn: () => ({ isLoggedIn: true }),
    loggedOut: () => ({ isLoggedIn: false }),
  },
})

export const { loggedIn, loggedOut } = sessionSlice.actions
