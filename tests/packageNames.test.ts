import { join } from 'node:path'
import { checkout, createFolder, run } from './scratch.js'

const source = `
class Counter {
  private count = 0
  private static made = 0
  private get double() { return this.count * 2 }
  private set double(value) { this.count = value / 2 }
  private step() { return 1 }
  label = 'counter'

  run(other?: Counter) {
    Counter.made++
    this.double = 4
    this['count'] += this.step()
    const { count, double: twice, ...rest } = this as Counter
    let step, again
    ;({ step = () => 0, count: again } = this)
    const stored = { count, step: step() }
    return [count, twice, again, other?.count, Counter.made, stored.count, stored, 'count', rest.label]
  }
}

class Box<Value> {
  private count: Value
  e = 'taken'
  constructor(value: Value, private extra = 'extra') { this.count = value }
  run(other: Box<string>) { return [this.count, other.count, this.e, this.extra] }
}

class Base { private first = 1; base() { return this.first } }
class Derived extends Base { private second = 2; run() { return [this.base(), this.second] } }

class Assigned {
  private count = 0
  constructor() { Object.assign(this, { count: 5 }) }
  run() { return this.count }
}

export class Exported { private count = 0 }

const instances = [new Counter(), new Box(1), new Derived(), new Assigned(), new Exported()]
console.log(JSON.stringify({
  results: [new Counter().run(new Counter()), new Box(1).run(new Box('b')), new Derived().run(), new Assigned().run()],
  fields: instances.map((instance) => Object.keys(instance).join()),
}))
`

const compiler = `
import ts from 'typescript'
import { shortenPrivateNames } from './scripts/build-private-names.js'

const file = process.argv[1]
const program = ts.createProgram([file], { target: ts.ScriptTarget.ES2022, strict: true, noLib: true })
program.emit(undefined, undefined, undefined, false, { before: [shortenPrivateNames(program, [file])] })
`

let printed: { results: unknown[]; fields: string[] }
beforeAll(() => {
  const folder = createFolder({ 'main.mts': source })
  run(checkout, 'node', '--input-type=module', '--eval', compiler, join(folder, 'main.mts'))
  printed = JSON.parse(run(folder, 'node', 'main.mjs'))
})

test('every way to use a private member still leads to it, and data of that name is left alone', () => {
  expect(printed.results).toEqual([
    [3, 6, 3, 0, 1, 3, { count: 3, step: 1 }, 'count', 'counter'],
    [1, 'b', 'taken', 'extra'],
    [1, 2],
    5,
  ])
})

test('each class gives its private members the first letters that no member has', () => {
  expect(printed.fields.slice(0, 2)).toEqual(['t,label', 'extra,t,e'])
})

test('a class keeps its names if it extends another, reflects on itself, or is exported', () => {
  expect(printed.fields.slice(2)).toEqual(['t,second', 'count', 'count'])
})

/** Prints the faults of the library's source once it has the short names. */
const recheck = `
import ts from 'typescript'
import { entries } from './scripts/build-entries.js'
import { shortenPrivateNames } from './scripts/build-private-names.js'

const { fileNames, options } = ts.getParsedCommandLineOfConfigFile('tsconfig.build.json', {}, ts.sys)
const program = ts.createProgram(fileNames, options)
const shorten = shortenPrivateNames(program, entries.map(({ source }) => source))

const host = ts.createCompilerHost(options)
host.readFile = (path) => {
  const file = fileNames.includes(path) && program.getSourceFile(path)
  if (!file) return ts.sys.readFile(path)
  return ts.createPrinter().printFile(ts.transform(file, [shorten]).transformed[0])
}
const shortened = ts.createProgram(fileNames, options, host)
console.log(JSON.stringify({
  isShortened: shortened.getSourceFiles().some(({ text }) => /private (readonly )?\\w = /.test(text)),
  faults: ts.formatDiagnostics(ts.getPreEmitDiagnostics(shortened), host),
}))
`

test("the library's source passes the type checker with the short names, so no mention was missed", () => {
  const found = JSON.parse(run(checkout, 'node', '--input-type=module', '--eval', recheck))
  expect(found).toEqual({ isShortened: true, faults: '' })
})
