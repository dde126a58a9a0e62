// Each of these must fail. They show that the runner notices every way in which a scenario can.
import './environment'
import { expect } from 'chai'
import { pass, runScenarios, scenario } from './harness/scenario'

scenario('a wrong result', async () => {
  await pass(100)
  expect({ id: 1 }).to.eql({ id: 2 })
})
scenario('a hang', () => new Promise(() => {}))
scenario('an unhandled rejection', () => void Promise.reject(new Error('Nobody catches this')))
scenario('an error in a timer', () => void setTimeout(() => JSON.parse('{'), 100))
scenario('a warning', () => console.warn('Nobody expects this'))
scenario('a timer that never stops', () => void setInterval(() => {}, 1000))

runScenarios()
