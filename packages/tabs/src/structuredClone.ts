import type { Transport } from '../../core/src/remote/carried.js'

/** A channel would strip any other object of its class, and these of their own fields, in silence. */
export const structuredCloning: Transport = {
  name: 'a message between tabs',
  carriesAllPrimitives: true,
  open(value) {
    const type = Object.prototype.toString.call(value).slice(8, -1)
    if (type !== value.constructor?.name) return
    if (ArrayBuffer.isView(value) || type === 'ArrayBuffer')
      return { size: (value as ArrayBuffer).byteLength }
    if (Object.keys(value).length) return
    if (type === 'Map' || type === 'Set') return { items: [...(value as Set<unknown>)] }
    // A blob travels by reference, so its size does not count.
    if (['Date', 'RegExp', 'Blob', 'File'].includes(type)) return {}
  },
}
