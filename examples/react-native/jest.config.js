module.exports = {
  preset: '@react-native/jest-preset',
  roots: ['test'],
  setupFiles: ['./test/setup.js'],
  // Under the preset's `react-native` condition, these resolve to ES modules.
  transformIgnorePatterns: [
    'node_modules/(?!(react-native|@react-native[^/]*|@reduxjs/toolkit|immer|react-redux)/)',
  ],
  // With an empty cache, this includes Babel's compiling of React Native's components.
  testTimeout: 120_000,
}
