// Both policies, given the entries as either module system loads them. With no other tab and no
// Redis, each loads by itself.
module.exports = async function remoteJob({ dedupe }, { acrossTabs }, { acrossProcesses }) {
  const errors = []
  const redis = { isReady: false, eval() {}, duplicate() {} }
  const onError = (error) => errors.push(error.message)
  const echo = (policy) => dedupe(async (text) => text, { policies: [policy] })

  const results = [
    await echo(acrossTabs({ scope: 'echo' }))('tabs'),
    await echo(acrossProcesses({ redis, scope: 'echo', onError }))('redis'),
  ]
  console.log([...results, ...errors].join(', '))
}
