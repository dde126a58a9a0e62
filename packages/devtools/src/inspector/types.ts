/** A store that has the middleware. */
export interface InspectedStore {
  getState(): unknown
  subscribe(listener: () => void): () => void
  readonly dispatch: unknown
}

/** Options of `mountInspector`. */
export interface InspectorOptions {
  /** By default it follows the system. */
  theme?: 'light' | 'dark'
  /** Whether a docked inspector starts open. By default it is a button in the page's corner. */
  defaultOpen?: boolean
}

/** Props of `<Inspector>`. */
export interface InspectorProps extends InspectorOptions {
  /** By default it is that of the nearest `<Provider>`. */
  store?: InspectedStore
}
