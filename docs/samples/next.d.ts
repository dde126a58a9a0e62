// What the samples use of Next.js, which only examples/nextjs installs.
declare module 'next/navigation' {
  export function useServerInsertedHTML(callback: () => import('react').ReactNode): void
}

declare module 'next/cache' {
  export function io(): Promise<void>
}

declare module 'next/app' {
  export interface AppProps<PageProps> {
    Component: import('react').ComponentType<object>
    pageProps: PageProps
  }
}

declare module 'next-redux-wrapper' {
  export function createWrapper<Store extends import('redux').Store>(
    makeStore: () => Store,
    config?: { serializeState?: (state: ReturnType<Store['getState']>) => unknown },
  ): {
    getServerSideProps<Result>(callback: (store: Store) => () => Result): () => Result
    useWrappedStore(props: object): { store: Store; props: { pageProps: object } }
  }
}
