// What older RTKs lack: `builder.addAsyncThunk` and a thunk's `settled`.
import { createSlice, isAnyOf } from '@reduxjs/toolkit'
import type { SerializedError } from '@reduxjs/toolkit'
import { expectTypeOf } from 'expect-type'
import { createSharedAsyncThunk } from 'redux-inflight'

interface User {
  name: string
}

const getUser = createSharedAsyncThunk.withTypes<{ rejectValue: { status: number } }>()(
  'user',
  (id: string): User => ({ name: id }),
)

createSlice({
  name: 'user',
  initialState: {},
  reducers: {},
  extraReducers: (builder) =>
    builder
      .addAsyncThunk(getUser, {
        fulfilled: (_, { payload }) => void expectTypeOf(payload).toEqualTypeOf<User>(),
        rejected: (_, { error }) => void expectTypeOf(error).toEqualTypeOf<SerializedError>(),
      })
      .addMatcher(isAnyOf(getUser.pending, getUser.settled), (_, { meta }) => {
        expectTypeOf(meta.arg).toBeString()
      }),
})
