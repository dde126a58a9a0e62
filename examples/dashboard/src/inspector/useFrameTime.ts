import { useEffect, useState } from 'react'

/** Reads a clock on every animation frame for as long as it is running. */
export function useFrameTime(clock: () => number, isRunning: boolean): number {
  const [time, setTime] = useState(clock)

  useEffect(() => {
    if (!isRunning) return
    let frame = requestAnimationFrame(function tick() {
      setTime(clock())
      frame = requestAnimationFrame(tick)
    })
    return () => cancelAnimationFrame(frame)
  }, [clock, isRunning])

  return time
}
