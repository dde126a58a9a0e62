/** The default enhancers but for auto-batching. RTK 1.9, which has none by default, passes a list. */
export const unbatched = (defaults) =>
  Array.isArray(defaults) ? defaults : defaults({ autoBatch: false })
