const { default: JestRunner } = require('jest-runner')

const namesByFile = new Map()
/** Neighbouring mutants tend to fail in the same files. Most recent first. */
let failedFiles = []

/** Loads only the files that have a wanted test, and none after one has failed. */
module.exports = class extends JestRunner {
  async runTests(files, watcher, options) {
    const wanted = new RegExp(this._globalConfig.testNamePattern ?? '', 'i')
    const rank = ({ path }) => [...failedFiles, path].indexOf(path)
    let hasFailed = false
    const onFailure = ([{ path }]) => {
      hasFailed = true
      failedFiles = [...new Set([path, ...failedFiles])]
    }
    this.on('test-file-failure', onFailure)
    this.on('test-file-success', ([file, { testResults, numFailingTests }]) => {
      if (numFailingTests > 0) return onFailure([file])
      if (testResults.length > 0)
        namesByFile.set(
          file.path,
          testResults.map(({ fullName }) => fullName),
        )
    })

    for (const file of files.toSorted((a, b) => rank(a) - rank(b))) {
      if (hasFailed) return
      const isWanted = namesByFile.get(file.path)?.some((name) => wanted.test(name)) ?? true
      if (isWanted) await super.runTests([file], watcher, options)
    }
  }
}
