import { configureStore } from '@reduxjs/toolkit'
import { trace } from '@opentelemetry/api'
import { expectTypeOf } from 'expect-type'
import { createRegistry, inflightReducer } from 'redux-inflight'
import { createRegistry as createCoreRegistry } from 'redux-inflight/core'
import {
  createDuplicateFinder,
  Inspector,
  mountInspector,
  stateSanitizer,
} from 'redux-inflight/devtools'
import { traceFlights } from 'redux-inflight/otel'

const finder = createDuplicateFinder()
const store = configureStore({
  reducer: { inflight: inflightReducer },
  middleware: (getDefault) => getDefault().concat(finder.middleware),
  devTools: { stateSanitizer },
})

expectTypeOf(store.dispatch(() => 1)).toEqualTypeOf<number>()
expectTypeOf(finder.report()[0]!.duplicates).toEqualTypeOf<number>()
expectTypeOf(mountInspector(store, document.body, { theme: 'dark' })).toEqualTypeOf<() => void>()
expectTypeOf(traceFlights(createRegistry(), trace.getTracer('a'))).toEqualTypeOf<() => void>()
traceFlights(createCoreRegistry(), trace.getTracer('a'), { includeArguments: true })

export const inspectors = [
  <Inspector />,
  <Inspector store={store} defaultOpen />,
  // @ts-expect-error There are two themes.
  <Inspector theme="blue" />,
]
