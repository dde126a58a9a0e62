/** A clock that stands still while nothing is loading, so that idle minutes do not squash the bars. */
export function createBusyClock() {
  let banked = 0
  let runningSince: number | undefined

  const now = () => banked + (runningSince === undefined ? 0 : performance.now() - runningSince)

  return {
    now,
    setBusy(isBusy: boolean) {
      banked = now()
      runningSince = isBusy ? performance.now() : undefined
    },
  }
}
