import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// A folder of src/ imports only from the rows below its own.
const LAYERS = [
  ['cli'],
  ['node'],
  ['draw'],
  ['debug', 'prune', 'faults', 'synth', 'convert'],
  ['check'],
  ['audit'],
  ['problem'],
  ['encode'],
  ['simulate', 'solvers', 'formats'],
  ['circuit'],
  ['bdd', 'qmdd', 'pidd', 'anf'],
  ['dd'],
];
const MAY_USE_NODE = ['cli', 'node'];

function importDirection(folder, row) {
  const banned = LAYERS.slice(0, row + 1)
    .flat()
    .filter((other) => other !== folder);
  const rules = [];
  if (banned.length > 0) {
    rules.push({
      regex: `^(\\.\\.\\x2f)+(${banned.join('|')})\\x2f`,
      message: `${folder}/ imports only from the layers below it.`,
    });
  }
  if (!MAY_USE_NODE.includes(folder)) {
    rules.push({
      regex: '^node:',
      message: 'Only cli/ and node/ use Node, so the library runs in a browser.',
    });
  }
  const dynamic = rules.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex}/]`,
    message,
  }));
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: rules }],
      'no-restricted-syntax': ['error', ...dynamic],
      'no-restricted-globals': MAY_USE_NODE.includes(folder) ? 'off' : ['error', 'process', 'Buffer'],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'docs/api', '.cache', '**/*.generated.ts'] },
  js.configs.recommended,
  ts.configs.strict,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['test/**', 'benchmarks/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  LAYERS.flatMap((folders, row) => folders.map((folder) => importDirection(folder, row))),
);
