import type { AppProps } from 'next/app'
import { useState } from 'react'
import { Provider } from 'react-redux'
import type { Snapshot } from 'redux-inflight'
import { makeStore } from '@/lib/store'
import { session } from '../../session'
import { Hydrate } from '../Hydrate'
import { wrapper } from '../wrapper'

type Props = AppProps<{ snapshot?: Snapshot }>

function PlainApp({ Component, pageProps }: Props) {
  const [store] = useState(() => makeStore(session))
  return (
    <Provider store={store}>
      <Hydrate snapshot={pageProps.snapshot}>
        <Component {...pageProps} />
      </Hydrate>
    </Provider>
  )
}

function WrappedApp({ Component, ...rest }: Props) {
  const { store } = wrapper.useWrappedStore(rest)
  return (
    <Provider store={store}>
      <Hydrate snapshot={rest.pageProps.snapshot}>
        <Component {...rest.pageProps} />
      </Hydrate>
    </Provider>
  )
}

// A real app has one of the two. Sharing a build keeps the tests short.
export default function App(props: Props) {
  return props.router.pathname.startsWith('/wrapper') ? (
    <WrappedApp {...props} />
  ) : (
    <PlainApp {...props} />
  )
}
