/** Pass it to a hook in place of the argument, and nothing is loaded. */
export const skipToken: unique symbol = /* @__PURE__ */ Symbol.for('redux-inflight/skipToken')

/** The type of `skipToken`. */
export type SkipToken = typeof skipToken
