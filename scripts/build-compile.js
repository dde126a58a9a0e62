// Does what `tsc -p` does, with a transformer, for which the command has no option.
import ts from 'typescript'
import { entries } from './build-entries.js'
import { shortenPrivateNames } from './build-private-names.js'

function stopAt(diagnostics) {
  if (!diagnostics.length) return
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})))
  process.exit(1)
}

export function compile(project) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (fault) => stopAt([fault]) }
  const { fileNames, options, errors } = ts.getParsedCommandLineOfConfigFile(project, {}, host)
  const program = ts.createProgram(fileNames, options)
  stopAt([...errors, ...ts.getPreEmitDiagnostics(program)])

  const entryPaths = entries.map(({ source }) => source)
  const before = [shortenPrivateNames(program, entryPaths)]
  stopAt(program.emit(undefined, undefined, undefined, false, { before }).diagnostics)
}
