const { createPostServer } = require('./posts')

const state = { newest: 40 }
setInterval(() => state.newest++, 5000)
createPostServer(state).listen(3000, '127.0.0.1', () => console.log('http://127.0.0.1:3000/posts'))
