// The globals of a React Native app. The imports after the first two are React Native's own set-up.
import './nativeModules'
import './clock'
import 'react-native/Libraries/Core/setUpGlobals'
import 'react-native/Libraries/Core/setUpPerformance'
import 'react-native/Libraries/Core/polyfillPromise'
import 'react-native/Libraries/Core/setUpTimers'
import 'react-native/Libraries/Core/setUpXHR'
import 'react-native/Libraries/Core/setUpNavigator'

// Hermes has this only along with its microtask queue, so an app on the old architecture has none.
delete globalThis.WeakRef
