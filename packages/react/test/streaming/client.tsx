import { hydrateRoot } from 'react-dom/client'
import { App, createStore } from './app.js'

const store = createStore((id) => fetch(`/api/${id}`).then((response) => response.text()))
const root = document.getElementById('root')
hydrateRoot(root ?? document, <App store={store} isDocument={!root} />)
