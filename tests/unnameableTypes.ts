import ts from 'typescript'

/** The name of the type that a node refers to, if it is a reference. */
function nameIn(node: ts.Node) {
  if (ts.isTypeReferenceNode(node)) return node.typeName
  if (ts.isImportTypeNode(node)) return node.qualifier
  if (ts.isExpressionWithTypeArguments(node)) return node.expression
}

/** TypeScript writes out an alias that its file keeps to itself. Any other type needs its name. */
const needsName = (declaration: ts.Declaration) =>
  ts.isInterfaceDeclaration(declaration) ||
  ts.isClassDeclaration(declaration) ||
  (ts.isTypeAliasDeclaration(declaration) &&
    Boolean(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export))

/**
 * The types that an entry's exports lead to, and that a program which imports only that entry
 * cannot name. `entryFiles` are the declarations of all entries, and `root` is the package's folder.
 */
export function unnameableTypes(entryFile: string, entryFiles: string[], root: string) {
  const program = ts.createProgram([entryFile], { module: ts.ModuleKind.Preserve, noLib: true })
  const checker = program.getTypeChecker()
  const original = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
  function exportsOf(file: string) {
    const source = program.getSourceFile(file)
    return source
      ? checker.getExportsOfModule(checker.getSymbolAtLocation(source)).map(original)
      : []
  }
  const ownDeclarations = ({ declarations = [] }: ts.Symbol) =>
    declarations.filter((node) => node.getSourceFile().fileName.startsWith(`${root}/`))

  const named = new Set(entryFiles.flatMap(exportsOf))
  const reached = new Set(exportsOf(entryFile))
  if (!reached.size) throw new Error(`${entryFile} exports nothing.`)
  const unnameable = new Set<string>()

  function visit(node: ts.Node) {
    const name = nameIn(node)
    if (name && checker.getSymbolAtLocation(name)) {
      const symbol = original(checker.getSymbolAtLocation(name))
      reached.add(symbol)
      // A base type shows only through its members.
      const isShown = !ts.isHeritageClause(node.parent)
      if (isShown && !named.has(symbol) && ownDeclarations(symbol).some(needsName))
        unnameable.add(symbol.name)
    }
    ts.forEachChild(node, visit)
  }
  for (const symbol of reached) ownDeclarations(symbol).forEach(visit)
  return [...unnameable]
}
