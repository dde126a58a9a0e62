/** A loader's context for the hand-written contenders. It makes a controller only when asked. */
export class LazyAbort {
  private controller?: AbortController

  get signal(): AbortSignal {
    return (this.controller ??= new AbortController()).signal
  }

  abort(): void {
    this.controller?.abort()
  }
}
