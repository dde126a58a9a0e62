export { traceFlights } from './traceFlights.js'
export type { TraceOptions } from './traceFlights.js'
