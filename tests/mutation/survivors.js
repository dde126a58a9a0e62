import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { relative } from 'node:path'

const keyOf = (file, line, column, replacement) => `${file}:${line}:${column}:${replacement}`

/**
 * Stryker runs a survivor again when a new test reaches it. Returns a function that gives, for a
 * mutant, a filter that leaves out the tests that it survived according to the last report.
 */
export function readSurvivors(reportFile, root) {
  if (!existsSync(reportFile)) return () => () => true
  const { files, testFiles } = JSON.parse(readFileSync(reportFile, 'utf8'))
  const unchanged = (entries) =>
    Object.entries(entries).filter(([file, { source }]) => {
      const path = `${root}/${file}`
      return existsSync(path) && readFileSync(path, 'utf8') === source
    })

  const oldTestFiles = new Set(unchanged(testFiles).map(([file]) => file))
  const survivors = new Set(
    unchanged(files).flatMap(([file, { mutants }]) =>
      mutants
        .filter(({ status }) => status === 'Survived')
        // A report counts lines and columns from 1, and a test runner from 0.
        .map(({ location: { start }, replacement }) =>
          keyOf(file, start.line - 1, start.column - 1, replacement),
        ),
    ),
  )

  return ({ fileName, location: { start }, replacement }) => {
    const key = keyOf(relative(root, fileName), start.line, start.column, replacement)
    return (test) => !survivors.has(key) || !oldTestFiles.has(test.file)
  }
}

/** Takes the survivors out of a report, so that Stryker runs them again. */
export function forgetSurvivors(reportFile) {
  if (!existsSync(reportFile)) return
  const report = JSON.parse(readFileSync(reportFile, 'utf8'))
  for (const file of Object.values(report.files))
    file.mutants = file.mutants.filter(({ status }) => status !== 'Survived')
  writeFileSync(reportFile, JSON.stringify(report))
}
