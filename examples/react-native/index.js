import { createElement } from 'react'
import { AppRegistry, Platform } from 'react-native'
import { createApi } from './src/api'
import { App } from './src/App'
import { watchNetwork } from './src/sources'
import { createStore } from './src/store'

// Android's emulator has its own address for the computer that it runs on.
const origin = `http://${Platform.OS === 'android' ? '10.0.2.2' : '127.0.0.1'}:3000`

watchNetwork()
const { store, persistor } = createStore(createApi(origin))

AppRegistry.registerComponent('Posts', () => () => createElement(App, { store, persistor }))
