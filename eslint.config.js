import javascript from '@eslint/js';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import typescript from 'typescript-eslint';

function restrict(files, patterns) {
  return { files, rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
}

/** scripts/layers.js holds the imports between our own folders. */
const without = (...hosts) => [
  { regex: `^(${['vue', 'pinia', ...hosts].join('|')})$`, message: 'This folder must run without it.' },
];

export default typescript.config(
  { ignores: ['build', 'dist', 'out', 'release'] },
  javascript.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts', '**/*.vue'],
    extends: [typescript.configs.recommendedTypeChecked, vue.configs['flat/essential']],
    languageOptions: {
      globals: globals.browser,
      parserOptions: { parser: typescript.parser, projectService: true, extraFileExtensions: ['.vue'] },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'vue/no-v-html': 'error',
    },
  },
  // ESLint cannot see the types of components, which vue-tsc checks.
  {
    files: ['**/*.vue', 'renderer/main.ts', 'renderer/steps/study-panels.ts'],
    extends: [typescript.configs.disableTypeChecked],
  },
  { rules: { eqeqeq: 'error', 'max-lines': ['error', 300] } },
  restrict(['app/**'], without('electron')),
  restrict(['app/common/**'], without('electron', 'node:.*')),
  restrict(['app/desktop/**'], without()),
  restrict(
    ['renderer/**'],
    [
      {
        regex: '/app/(?!common/)',
        allowTypeImports: true,
        message: 'The renderer takes only types from app, and app/common.',
      },
      { regex: '^(node:|electron$)', message: 'The renderer is sandboxed.' },
    ],
  ),
);
