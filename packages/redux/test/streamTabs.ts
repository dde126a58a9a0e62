import { createStream } from 'redux-inflight'
import { acrossTabs } from 'redux-inflight/tabs'
import { watch } from '../../core/test/loads.js'
import { openTab, tick, withFakeBrowser } from '../../tabs/test/fakeBrowser.js'
import { createPlainStore } from './stores.js'
import { withGlobals } from '../../core/test/globals.js'
import { asList, manualSource } from './streams.js'
import { statusOf } from './streamStatus.js'

let posts

/** Gives each test a browser in which every task runs on the fake timers. */
export function withStreamingTabs() {
  withFakeBrowser()
  const setGlobals = withGlobals()
  beforeEach(() => {
    setGlobals({ MessageChannel: undefined })
    posts = jest.spyOn(BroadcastChannel.prototype, 'postMessage')
  })
}

/** Opens a tab that asks for a shared stream. */
export async function joinChat({ room = 1, ...options } = {}) {
  const tab = openTab()
  const store = createPlainStore()
  const source = manualSource()
  const { connections } = source
  const policies = [acrossTabs({ scope: 'ada' })]
  const getChat = createStream('chat', source, { ...asList, policies, ...options })
  const dispatch = (action) => tab.run(() => store.dispatch(action))
  const call = dispatch(getChat(room))
  Object.assign(tab, {
    connections,
    call: watch(call),
    leave: () => tab.run(() => call.abort()),
    ask: (callOptions) => watch(dispatch(getChat(room, callOptions))),
    invalidate: () => dispatch(getChat.invalidate(room)),
    add: (line) => dispatch(getChat.updateData(room, (lines) => [...lines, line])),
    shown: () => store.select(getChat, room).data?.join(''),
    status: () => statusOf(store, getChat, room),
    /** What each of its connections was given to resume from. */
    resumedFrom: () => connections.map(({ context }) => context.data.join('')),
    messageCount: () => posts.mock.contexts.filter((channel) => channel.tab === tab).length,
    async send(...chunks) {
      connections.at(-1).send(...chunks)
      await tick(20)
    },
    async end() {
      connections.at(-1).end()
      await tick(20)
    },
  })
  await tick(20)
  return tab
}

/** Opens tabs in turn. The first one connects, and has given them all an "a". */
export async function chatInTabs(count, options) {
  const tabs = []
  while (count--) tabs.push(await joinChat(options))
  await tabs[0].send('a')
  return tabs
}

export const shownIn = (...tabs) => tabs.map((tab) => tab.shown())
