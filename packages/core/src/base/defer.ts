/** Runs `task` in a microtask. Fake timers hold back `queueMicrotask`, but not this. */
export function defer(task: () => void): void {
  void Promise.resolve().then(task)
}

export function noop(): void {}
