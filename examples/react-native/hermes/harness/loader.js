import { pass } from './scenario'

/** A loader that answers after 100 ms, whatever its signal says, and records its calls. */
export function slowLoader(answer = (arg) => arg) {
  async function load(arg, context) {
    const count = load.args.push(arg)
    load.signals.push(context.signal)
    await pass(100)
    return answer(arg, count, context)
  }
  return Object.assign(load, { args: [], signals: [] })
}
