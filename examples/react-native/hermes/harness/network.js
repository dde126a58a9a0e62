/**
 * Puts a network of one server under React Native's `fetch`. After 100 ms, `answer(count)` gives
 * `{ status, headers, body }`, or nothing for a lost connection. Returns the requests made.
 */
export function serve(answer) {
  const requests = []
  globalThis.XMLHttpRequest = class {
    open() {}
    setRequestHeader() {}
    getAllResponseHeaders() {
      return this.headers ?? ''
    }
    send() {
      this.sentAt = Date.now()
      const count = requests.push(this)
      this.timer = setTimeout(() => {
        const reply = answer(count)
        if (!reply) return this.onerror()
        const { status = 200, headers, body } = reply
        Object.assign(this, { status, headers, response: JSON.stringify(body) })
        this.onload()
      }, 100)
    }
    abort() {
      this.wasAborted = true
      clearTimeout(this.timer)
      this.onabort()
    }
  }
  return requests
}

export async function fetchJson(_arg, { signal }) {
  const response = await fetch('/data', { signal })
  if (!response.ok) throw Object.assign(new Error('Refused'), { response })
  return response.json()
}
