// Minifiers leave property names alone, so the build gives private members names of one letter.
// The checker lets only a class's own code use them: no public type or other module has them.
import ts from 'typescript'

/** The letters that minified code has most of come first, because they compress best. */
const LETTERS = [...'etnrosiacfludhpmgykwxbvjqzSEOAFRLTPICMDNHWKBUJVXGYZQ']

function nodesIn(root, nodes = []) {
  nodes.push(root)
  ts.forEachChild(root, (child) => void nodesIn(child, nodes))
  return nodes
}

const isPrivate = (member) => ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private
const isDestructured = (node) => ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)

/** `{ name }` in `({ name } = this)`. */
const isAssignmentPattern = (node) =>
  node &&
  ts.isObjectLiteralExpression(node) &&
  node.parent.left === node &&
  node.parent.operatorToken.kind === ts.SyntaxKind.EqualsToken

/** The declarations of what the entry points export. */
function exportedBy(entryFiles, checker) {
  return entryFiles
    .flatMap((file) => checker.getExportsOfModule(checker.getSymbolAtLocation(file)))
    .map((symbol) =>
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    )
    .map(({ valueDeclaration }) => valueDeclaration)
}

/** Whether a class has a call such as `Object.assign(this, …)`, whose names the checker cannot follow. */
function reflectsOnItself(declaration) {
  return nodesIn(declaration).some(
    (node) =>
      ts.isCallExpression(node) &&
      /^(Object|Reflect|JSON)\./.test(node.expression.getText()) &&
      node.arguments.some(({ kind }) => kind === ts.SyntaxKind.ThisKeyword),
  )
}

/** Each class starts again at the first letter, which compresses better than names of its own. */
function chooseLetters(nodes, exported) {
  const taken = new Set(
    nodes
      .filter((node) => ts.isClassElement(node) || ts.isTypeElement(node))
      .map(({ name }) => name?.text),
  )
  const free = LETTERS.filter((letter) => !taken.has(letter))
  // A letter could clash with a member of a base class, or of an app's subclass.
  const standsAlone = (node) =>
    !exported.includes(node) &&
    !node.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)

  const letters = new Map()
  for (const declaration of nodes.filter(ts.isClassDeclaration)) {
    if (!standsAlone(declaration) || reflectsOnItself(declaration)) continue
    const members = declaration.members.filter(
      (member) => isPrivate(member) && member.name && ts.isIdentifier(member.name),
    )
    // A getter and its setter, or the overloads of a method, are several members with one name.
    const names = [...new Set(members.map(({ name }) => name.text))]
    for (const member of members) letters.set(member, free[names.indexOf(member.name.text)])
  }
  return letters
}

/** The property that a name or a string stands for, if it stands for one. */
function propertyAt(name, checker) {
  const { parent } = name
  if (isDestructured(parent) && (parent.propertyName ?? parent.name) === name)
    return parent.dotDotDotToken
      ? undefined
      : checker.getTypeAtLocation(parent.parent).getProperty(name.text)
  if (isAssignmentPattern(parent.parent) && parent.name === name)
    return checker.getPropertySymbolOfDestructuringAssignment(name)
  return checker.getSymbolAtLocation(name)
}

/** Maps each mention of a private member, its declaration included, to the member's letter. */
function findMentions(program, entryPaths) {
  const checker = program.getTypeChecker()
  const sources = program.getSourceFiles().filter((file) => !file.isDeclarationFile)
  const nodes = sources.flatMap((file) => nodesIn(file))
  const entryFiles = entryPaths.map((path) => program.getSourceFile(path))
  const letters = chooseLetters(nodes, exportedBy(entryFiles, checker))

  const names = new Set([...letters.keys()].map(({ name }) => name.text))
  return new Map(
    nodes
      .filter(
        (node) => (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) && names.has(node.text),
      )
      .map((name) => [name, letters.get(propertyAt(name, checker)?.valueDeclaration)]),
  )
}

/** Makes the transformer for a program. `entryPaths` are the source files of its entry points. */
export function shortenPrivateNames(program, entryPaths) {
  const mentions = findMentions(program, entryPaths)

  return (context) => {
    const { factory } = context
    function shorten(name) {
      const create = ts.isIdentifier(name) ? factory.createIdentifier : factory.createStringLiteral
      return ts.setSourceMapRange(create(mentions.get(name)), name)
    }

    function visit(node) {
      if (mentions.get(node)) return shorten(node)
      // In `{ name }` one word is both the property and a variable, which keeps its name.
      if (isDestructured(node) && mentions.get(node.name)) {
        const fallback = ts.visitNode(node.initializer, visit)
        return factory.updateBindingElement(
          node,
          undefined,
          shorten(node.name),
          node.name,
          fallback,
        )
      }
      if (ts.isShorthandPropertyAssignment(node) && mentions.get(node.name)) {
        const fallback = ts.visitNode(node.objectAssignmentInitializer, visit)
        const target = fallback ? factory.createAssignment(node.name, fallback) : node.name
        return factory.createPropertyAssignment(shorten(node.name), target)
      }
      return ts.visitEachChild(node, visit, context)
    }
    return (file) => ts.visitEachChild(file, visit, context)
  }
}
