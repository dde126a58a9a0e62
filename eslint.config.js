import js from '@eslint/js'
import reactHooks from 'eslint-plugin-react-hooks'
import { defineConfig, globalIgnores } from 'eslint/config'
import globals from 'globals'
import tseslint from 'typescript-eslint'

/** What the source in each folder of packages/ may import: other folders there, and peers. */
const layout = {
  core: { folders: [], peers: [] },
  redux: { folders: ['core'], peers: ['@reduxjs/toolkit'] },
  react: { folders: ['redux'], peers: ['react', 'react-redux'] },
  tabs: { folders: ['core'], peers: [] },
  redis: { folders: ['core'], peers: [] },
}

function importRules([name, { folders, peers }]) {
  const allowed = [...folders.map((folder) => `packages/${folder}`), ...peers]
  const message = `packages/${name} may import ${allowed.join(', ') || 'its own source'} only.`
  const sources = [name, ...folders].join('|')
  const forbidden = [
    // A package that is not one of its peers.
    String.raw`^(?!\.|(${peers.join('|')})$)`,
    // A path that climbs out of the folder and ends anywhere but in an allowed source.
    String.raw`^(\.\./){2,}(?!\.\./|(${sources})/src/)`,
    String.raw`^\.\./test/`,
  ]
  return {
    files: [`packages/${name}/src/**/*.{ts,tsx}`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: forbidden.map((regex) => ({ regex, message })) },
      ],
      'no-restricted-syntax': [
        'error',
        {
          selector: 'ImportExpression, TSImportType',
          message: 'Use an import declaration, which the rules of the layout can check.',
        },
      ],
    },
  }
}

export default defineConfig(
  globalIgnores([
    '**/dist',
    'coverage',
    'test-results',
    'playwright-report',
    'reports',
    '.stryker-tmp',
  ]),
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ['**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  { files: ['**/*.{js,mjs,cjs}'], languageOptions: { globals: globals.node } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    // Tests carry no type annotations, so the rules that need types skip them.
    files: ['{packages/*/src,examples,benchmarks,scripts}/**/*.{ts,tsx}'],
    ignores: ['**/*.{test,e2e}.{ts,tsx}', '**/{test,e2e}/**', 'scripts/*.d.ts'],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    // Callers get whatever a loader threw, as it is.
    rules: {
      '@typescript-eslint/only-throw-error': 'off',
      '@typescript-eslint/prefer-promise-reject-errors': 'off',
    },
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
  },
  {
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['packages/{core,tabs}/src/**/*.ts'],
    rules: {
      'no-restricted-globals': [
        'error',
        { name: 'process', message: 'This entry loads in browsers without a bundler.' },
      ],
    },
  },
  Object.entries(layout).map(importRules),
)
