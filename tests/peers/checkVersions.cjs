// Were the resolver to miss, the suites would pass against the newest peers and prove nothing.
for (const name of ['@reduxjs/toolkit', 'react', 'react-redux', 'redux']) {
  const path = require.resolve(name)
  if (!path.startsWith(process.env.PEERS_FOLDER)) throw new Error(`${name} resolves to ${path}.`)
}
