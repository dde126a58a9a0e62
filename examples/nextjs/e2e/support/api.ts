import { createAccounts } from '../../api/accounts.js'
import { startApi } from '../../api/server.js'

/** The example's API, with a record of its calls, and gates that hold its replies back. */
export async function startTestApi() {
  let calls = []
  let gates = []

  const api = await startApi(({ from, path }) => {
    calls.push(`${from} ${path}`)
    const gate = gates.find((gate) => gate.path === path && !gate.isTaken)
    return gate?.take()
  })

  return Object.assign(api, {
    /** The calls since this was last asked, such as 'server /me' and 'browser /tasks', sorted. */
    takeCalls: () => calls.splice(0).sort(),

    /** Holds back the reply to the next call of `path`. Its data is that of the call's arrival. */
    hold(path) {
      const gate = { path, isTaken: false }
      const reply = new Promise((open, fail) => Object.assign(gate, { open, fail }))
      reply.catch(() => {})
      gate.reached = new Promise((resolve) => {
        gate.take = () => {
          gate.isTaken = true
          resolve()
          return reply
        }
      })
      gates.push(gate)
      return gate
    },

    /** Changes the data behind the app's back, as another device would. */
    finishTask(id) {
      api.accounts.get('ada').tasks[id - 1].isDone = true
    },

    reset() {
      for (const gate of gates) gate.open()
      gates = []
      calls = []
      api.accounts = createAccounts()
    },
  })
}
