import { renderToString } from 'react-dom/server'
import { Provider } from 'react-redux'
import type { Api } from './api.js'
import { App } from './App.js'
import { getSummary } from './requests.js'
import { createStore } from './store.js'

/** Renders one user's page. Aborting `signal` stops its loads. */
export async function renderPage(api: Api, signal: AbortSignal): Promise<string> {
  const { store, requests } = createStore(api)

  // Hooks load from effects, which a server does not run, so the page's loads start here.
  void store.dispatch(getSummary(undefined, { signal }))
  await requests.idle()

  const markup = renderToString(
    <Provider store={store}>
      <App />
    </Provider>,
  )
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width">
    <title>Notes</title>
    <link rel="icon" href="data:,">
    <style>body { max-width: 36rem; margin: 3rem auto; padding: 0 1rem; font: 1rem/1.6 system-ui }</style>
  </head>
  <body>
    <div id="root">${markup}</div>
    <script id="state" type="application/json">${toScriptText(store.getState())}</script>
    <script type="module" src="/client.js"></script>
  </body>
</html>`
}

/** HTML looks for `</script` and `<!--` even inside a JSON string. Without a `<`, it finds neither. */
function toScriptText(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c')
}
