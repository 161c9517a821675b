import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import imports from './scripts/import-rules.js';

export default defineConfig(
  { ignores: ['dist', 'docs/api', '.cache', '**/*.generated.ts'] },
  js.configs.recommended,
  ts.configs.strict,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.ts'],
    plugins: { imports },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'imports/layers': 'error',
      'imports/entry-points': 'error',
      'imports/no-cycles': 'error',
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/{cli,node}/**'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'document', 'window'] },
  },
  { files: ['src/playground/page/**'], rules: { 'no-restricted-globals': ['error', 'process', 'Buffer'] } },
  { files: ['test/**', 'benchmarks/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
