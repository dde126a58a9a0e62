import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { checkout } from './scratch.js'

/** A name, or a shorter piece of a sentence, may also be in code that production keeps. */
const isSentence = (text: string) => text.length >= 25 && text.includes(' ')

/** The strings in the arguments of `warnOnce`, and of whatever else is named for warning. */
function textsIn(node: ts.Node, isInWarning = false): string[] {
  if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node))
    return isInWarning ? node.text.split('\n').filter(isSentence) : []
  const isWarning = ts.isCallExpression(node) && /^(this\.)?warn/.test(node.expression.getText())
  return node.getChildren().flatMap((child) => textsIn(child, isInWarning || isWarning))
}

const packages = join(checkout, 'packages')
const sources = readdirSync(packages, { recursive: true })
  .filter((name) => /^\w+\/src\/.+\.ts$/.test(name))
  .map((name) => {
    const code = readFileSync(join(packages, name), 'utf8')
    return ts.createSourceFile(name, code, ts.ScriptTarget.Latest, true)
  })

/** Pieces of every development warning, read from the source so that a new one is covered. */
export const warningTexts = [
  // Every warning starts with this.
  'redux-inflight: ',
  ...sources.flatMap((source) => textsIn(source)),
  // These are put together outside the call that warns.
  'so it is ignored',
  'Did you mean',
  'refetchOnWindowFocus',
  'It keeps being reset while it loads',
]
