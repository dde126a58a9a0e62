import { expect } from 'chai'
import { createRequest, keyOf } from 'redux-inflight'
import { slowLoader } from '../harness/loader'
import { scenario } from '../harness/scenario'
import { createStore } from '../harness/store'

scenario('built-in values are spelled as on every other engine', () => {
  const value = {
    set: new Set(['b', 'a']),
    map: new Map([['a', 1]]),
    date: new Date(0),
    big: BigInt(7),
    bytes: new Uint8Array([1, 2]),
    pattern: /a+/gi,
    absent: undefined,
  }
  expect(keyOf(value)).to.equal(
    '{"big":7n,"bytes":Uint8Array(1,2),"date":Date("1970-01-01T00:00:00.000Z"),' +
      '"map":Map(["a",1]),"pattern":RegExp("/a+/gi"),"set":Set("a","b")}',
  )
})

scenario("React Native's URL and URLSearchParams are keyed by content", () => {
  expect(keyOf(new URL('https://example.com/a?b=1'))).to.equal('URL("https://example.com/a?b=1")')
  expect(keyOf(new URLSearchParams({ b: 1, a: '2' }))).to.equal(
    'URLSearchParams(["b","1"],["a","2"])',
  )
})

scenario("React Native's Blob and File are keyed by identity", () => {
  const blob = new Blob(['a'])
  const key = keyOf(blob)
  expect(key).to.match(/^Blob\(/)
  expect(keyOf(new Blob(['a']))).not.to.equal(key)
  expect(keyOf(new File(['a'], 'a.txt'))).to.match(/^File\(/)
  blob.close()
  expect(keyOf(blob)).to.equal(key)
})

scenario('a value with hidden contents is refused', () => {
  for (const value of [
    new FormData(),
    new AbortController().signal,
    Promise.resolve(),
    new WeakMap(),
  ])
    expect(() => keyOf({ value })).to.throw(TypeError, 'arg.value is an instance of')
})

scenario('a URL still works after it has been an argument and a result', async () => {
  const getLink = createRequest(
    'link',
    slowLoader((url) => ({ url })),
  )
  const { url } = await createStore().dispatch(getLink(new URL('https://example.com/?a=1')))
  expect(url.searchParams.get('a')).to.equal('1')
})
