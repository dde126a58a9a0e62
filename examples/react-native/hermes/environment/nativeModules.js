// What a device's native code gives to JavaScript, as far as the polyfills ask for it.
globalThis.RN$Bridgeless = true
globalThis.nativeModuleProxy = {
  BlobModule: { getConstants: () => ({}), createFromParts() {}, release() {} },
  NativeMicrotasksCxx: { queueMicrotask: (task) => HermesInternal.enqueueJob(task) },
}
