import type { AsyncThunk, AsyncThunkOptions, AsyncThunkPayloadCreator } from '@reduxjs/toolkit'
import type { SharingOptions } from '../request/sharingOptions.js'

// Older RTKs do not export this type. With nothing to infer from, `infer` gives the constraint.
type AsyncThunkConfig = [unknown] extends [AsyncThunk<unknown, unknown, infer Config> | unknown]
  ? Config
  : never

// Without the first member, this function would not be assignable to `typeof createAsyncThunk`.
type Options<Arg, Config extends AsyncThunkConfig> =
  AsyncThunkOptions<Arg, Config> | (AsyncThunkOptions<Arg, Config> & SharingOptions<NoInfer<Arg>>)

type Flatten<T> = { [Field in keyof T]: T[Field] } & {}
type Override<Old, New> = Flatten<New & Omit<Old, keyof New>>

/** The type of `createSharedAsyncThunk`: that of `createAsyncThunk`, with more options. */
export interface CreateSharedAsyncThunk<Preset extends AsyncThunkConfig = AsyncThunkConfig> {
  <Returned, Arg = void>(
    typePrefix: string,
    payloadCreator: AsyncThunkPayloadCreator<Returned, Arg, Preset>,
    options?: Options<Arg, Preset>,
  ): AsyncThunk<Returned, Arg, Preset>

  <Returned, Arg, Config extends AsyncThunkConfig>(
    typePrefix: string,
    payloadCreator: AsyncThunkPayloadCreator<Returned, Arg, Override<Preset, Config>>,
    options?: Options<Arg, Override<Preset, Config>>,
  ): AsyncThunk<Returned, Arg, Override<Preset, Config>>

  withTypes<Config extends AsyncThunkConfig>(): CreateSharedAsyncThunk<Override<Preset, Config>>
}
