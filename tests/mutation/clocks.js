// A busy machine does not stretch these as it does the time on the wall.

export const idleMs = () => performance.eventLoopUtilization().idle

export function cpuMs() {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1000
}

/** The time that would have passed, had this process had a core to itself. */
export const ownMs = () => cpuMs() + idleMs()
