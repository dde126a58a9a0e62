module.exports = {
  // hermes/environment imports React Native's own set-up files, which have no public path.
  presets: [['module:@react-native/babel-preset', { disableDeepImportWarnings: true }]],
}
