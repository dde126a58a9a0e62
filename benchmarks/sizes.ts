// What the main job of each library weighs, measured alike: npx tsx benchmarks/sizes.ts
import { buildSync } from 'esbuild'
import { gzipSync } from 'node:zlib'
import { formatTable } from './report/format.js'

const REACT = ['react', 'react-dom']
const REDUX = ['@reduxjs/toolkit', 'react-redux']

const REDUX_APP = `
  export { configureStore, createAsyncThunk, createSlice } from '@reduxjs/toolkit'
  export { Provider, useDispatch, useSelector } from 'react-redux'`
const OURS = `
  export { createInflightMiddleware, createRegistry, createRequest, inflightReducer } from 'redux-inflight'
  export { useRequest } from 'redux-inflight/react'`

function sizeOf(contents: string, external = REACT): number {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: process.cwd() },
    // Without the path aliases, `redux-inflight` is the built package.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    external,
    define: { 'process.env.NODE_ENV': '"production"' },
    write: false,
  })
  return gzipSync(outputFiles[0]!.contents, { level: 9 }).length
}

const addedToRedux = (code: string) => sizeOf(`${REDUX_APP}\n${code}`) - sizeOf(REDUX_APP)

const sizes = {
  'redux-inflight, without its peers': sizeOf(OURS, [...REACT, ...REDUX]),
  '`dedupe` alone': sizeOf(`export { dedupe } from 'redux-inflight/core'`),
  'TanStack Query': sizeOf(
    `export { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query'`,
  ),
  SWR: sizeOf(`export { default } from 'swr'`),
  'redux-inflight, added to a Redux Toolkit app': addedToRedux(OURS),
  'RTK Query, added to the same': addedToRedux(
    `export { createApi } from '@reduxjs/toolkit/query/react'`,
  ),
}

const rows = Object.entries(sizes).map(([name, bytes]) => [name, bytes.toLocaleString('en')])
console.log(formatTable(['Bundle', 'Bytes'], rows))
