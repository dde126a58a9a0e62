/** Returns a function that replaces globals until the end of the test. */
export function withGlobals() {
  const undos = []
  afterEach(() => {
    while (undos.length) undos.pop()()
  })
  return (globals) => {
    for (const [name, value] of Object.entries(globals)) {
      const original = Object.getOwnPropertyDescriptor(globalThis, name)
      Object.defineProperty(globalThis, name, { value, configurable: true, writable: true })
      undos.push(() =>
        original ? Object.defineProperty(globalThis, name, original) : delete globalThis[name],
      )
    }
  }
}
