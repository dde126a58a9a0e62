import AsyncStorage from '@react-native-async-storage/async-storage'
import NetInfo from '@react-native-community/netinfo'
import { act, configure, fireEvent, render, screen, waitFor } from '@testing-library/react-native'
import { once } from 'node:events'
import { createElement } from 'react'
import { ActivityIndicator, AppState, Button, FlatList } from 'react-native'
import { selectIsFetching } from 'redux-inflight'
import { createPostServer } from '../server/posts'
import { createApi } from '../src/api'
import { App } from '../src/App'
import { watchNetwork } from '../src/sources'
import { createStore } from '../src/store'

configure({ asyncUtilTimeout: 20_000 })

let backend, server
const appStateListeners = new Set()

// React Native loads a component at its first render. Compiling it must not use up a test's wait.
beforeAll(() => {
  const list = createElement(FlatList, {
    refreshing: false,
    onRefresh() {},
    ListHeaderComponent: createElement(Button, { title: '' }),
    ListFooterComponent: ActivityIndicator,
  })
  render(list).unmount()
})

beforeEach(async () => {
  backend = { newest: 6, log: [] }
  server = createPostServer(backend).listen(0, '127.0.0.1')
  await once(server, 'listening')
  await AsyncStorage.clear()
  AppState.currentState = 'active'
  AppState.addEventListener.mockImplementation((_type, listener) => {
    const subscription = { listener, remove: () => appStateListeners.delete(subscription) }
    appStateListeners.add(subscription)
    return subscription
  })
  watchNetwork()
  await setConnected(true)
})

afterEach(() => {
  server.close()
  server.closeAllConnections()
})

function launch() {
  const app = createStore(createApi(`http://127.0.0.1:${server.address().port}`))
  render(createElement(App, app))
  return app
}

async function launchAndQuit() {
  const { persistor } = launch()
  await screen.findByText('Post 6')
  await act(() => persistor.flush())
  screen.unmount()
}

const setConnected = (isConnected) =>
  act(async () => NetInfo.addEventListener.mock.lastCall[0]({ isConnected }))

const setAppState = (state) =>
  act(async () => {
    AppState.currentState = state
    for (const { listener } of [...appStateListeners]) listener(state)
  })

const list = () => screen.getByTestId('posts')
const pull = () => act(() => list().props.refreshControl.props.onRefresh())
const isSpinning = () => list().props.refreshControl.props.refreshing

test('reaching the end twice loads the next page once', async () => {
  launch()
  await screen.findByText('Post 3')
  fireEvent(list(), 'endReached')
  fireEvent(list(), 'endReached')
  await screen.findByText('Post 1')
  expect(backend.log).toEqual(['/posts', '/posts?before=3'])
})

test('a pull spins until the new posts show, and keeps the old ones meanwhile', async () => {
  launch()
  await screen.findByText('Post 6')
  backend.newest = 7
  pull()
  expect(isSpinning()).toBe(true)
  expect(screen.getByText('Post 6')).toBeOnTheScreen()
  await screen.findByText('Post 7')
  await waitFor(() => expect(isSpinning()).toBe(false))
  expect(backend.log).toHaveLength(2)
})

test('a failed pull stops spinning, keeps the posts, and can be tried again', async () => {
  launch()
  await screen.findByText('Post 6')
  backend.status = 403
  pull()
  await screen.findByText('The server answered 403.')
  await waitFor(() => expect(isSpinning()).toBe(false))
  expect(screen.getByText('Post 6')).toBeOnTheScreen()

  Object.assign(backend, { status: 200, newest: 7 })
  fireEvent.press(screen.getByText('Try again'))
  await screen.findByText('Post 7')
  expect(screen.queryByText('Try again')).toBeNull()
})

test('coming back to the app reloads without a spinner', async () => {
  launch()
  await screen.findByText('Post 6')
  await setAppState('background')
  backend.newest = 7
  await setAppState('active')
  expect(isSpinning()).toBe(false)
  await screen.findByText('Post 7')
  expect(backend.log).toHaveLength(2)
})

test('reconnecting reloads', async () => {
  launch()
  await screen.findByText('Post 6')
  await setConnected(false)
  backend.newest = 7
  await setConnected(true)
  await screen.findByText('Post 7')
  expect(backend.log).toHaveLength(2)
})

test('a restart shows fresh saved posts without loading', async () => {
  await launchAndQuit()
  const { store } = launch()
  await screen.findByText('Post 6')
  await act(() => store.dispatch((_dispatch, _getState, { requests }) => requests.idle()))
  expect(backend.log).toHaveLength(1)
})

test('a restart while offline shows old posts, and loads once on reconnecting', async () => {
  await launchAndQuit()
  const now = Date.now
  const anHourLater = jest.spyOn(Date, 'now').mockImplementation(() => now() + 3_600_000)
  await setConnected(false)
  const fetched = jest.spyOn(globalThis, 'fetch')
  backend.newest = 7
  const { store } = launch()
  await screen.findByText('Post 6')
  expect(screen.getByText('You are offline.')).toBeOnTheScreen()
  expect(selectIsFetching(store.getState())).toBe(true)
  expect(fetched).not.toHaveBeenCalled()

  await setConnected(true)
  await screen.findByText('Post 7')
  expect(fetched).toHaveBeenCalledTimes(1)
  anHourLater.mockRestore()
  fetched.mockRestore()
})
