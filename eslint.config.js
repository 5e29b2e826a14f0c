import javascript from '@eslint/js';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** From the top down. A folder of `app` imports only from the rows below its own, and from itself. */
const layers = [
  ['cli', 'desktop', 'scripting'],
  ['api'],
  ['batch'],
  ['exports'],
  ['report'],
  ['project'],
  ['studies'],
  ['imaging', 'materials', 'orientations'],
  ['scans', 'mechanics'],
  ['engine'],
  ['system'],
  ['common'],
];

function restrict(files, patterns) {
  return { files, rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
}

const layerRules = layers.flatMap((row, depth) =>
  row.map((folder) => {
    const above = layers
      .slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder);
    const hosts = [
      'vue',
      'pinia',
      ...(folder === 'desktop' ? [] : ['electron']),
      ...(folder === 'common' ? ['node:.*'] : []),
    ];
    return restrict(
      [`app/${folder}/**`],
      [
        {
          regex: `^(\\.\\./)+(${[...above, 'renderer'].join('|')})/`,
          message: 'Imports point one way: see docs/architecture.md.',
        },
        { regex: `^(${hosts.join('|')})$`, message: 'This folder must run without it.' },
      ],
    );
  }),
);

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
  { files: ['**/*.vue', 'renderer/main.ts'], extends: [typescript.configs.disableTypeChecked] },
  { rules: { eqeqeq: 'error', 'max-lines': ['error', 300] } },
  ...layerRules,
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
