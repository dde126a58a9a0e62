import { expect } from 'chai'
import { createMutation, createRequest } from 'redux-inflight'
import { slowLoader } from '../harness/loader'
import { fetchJson, serve } from '../harness/network'
import { failureOf, scenario } from '../harness/scenario'
import { createStore } from '../harness/store'

async function setUp(send) {
  const store = createStore()
  const load = slowLoader(() => ['milk'])
  const getTodos = createRequest('todos', load)
  const add = (text) => [getTodos.patch(undefined, (todos) => void todos.push(text))]
  const addTodo = createMutation('addTodo', send, { optimistic: add, updates: add })
  await store.dispatch(getTodos())
  return { ...store, load, getTodos, addTodo, todos: () => store.read(getTodos).data }
}

scenario('a double tap writes once, and the saved row replaces the patch', async () => {
  const send = slowLoader((text) => `saved ${text}`)
  const { dispatch, addTodo, todos } = await setUp(send)
  const taps = [dispatch(addTodo('eggs')), dispatch(addTodo('eggs'))]
  expect(todos()).to.eql(['milk', 'eggs'])
  await Promise.all(taps)
  expect(todos()).to.eql(['milk', 'saved eggs'])
  expect(send.args).to.eql(['eggs'])
})

scenario('a refused write takes back its own patch only', async () => {
  serve((count) => (count === 1 ? { status: 422 } : { body: 'tea' }))
  const { dispatch, addTodo, todos } = await setUp(fetchJson)
  const [refused, accepted] = [dispatch(addTodo('eggs')), dispatch(addTodo('tea'))]
  expect(todos()).to.eql(['milk', 'eggs', 'tea'])
  await Promise.all([failureOf(refused), accepted])
  expect(todos()).to.eql(['milk', 'tea'])
})

scenario('a write that loses its connection marks what it patched as stale', async () => {
  serve(() => undefined)
  const { dispatch, load, getTodos, addTodo, todos } = await setUp(fetchJson)
  expect((await failureOf(dispatch(addTodo('eggs')))).message).to.equal('Network request failed')
  expect(todos()).to.eql(['milk'])
  await dispatch(getTodos())
  expect(load.args).to.have.length(2)
})

scenario('writes of two forms are never taken for one', async () => {
  const { dispatch } = createStore()
  const send = slowLoader(() => 'ok')
  const upload = createMutation('upload', send)
  await Promise.all([dispatch(upload(new FormData())), dispatch(upload(new FormData()))])
  expect(send.args).to.have.length(2)
})
