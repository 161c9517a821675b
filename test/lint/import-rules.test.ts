import { ESLint } from 'eslint';
import { expect, it } from 'vitest';

const eslint = new ESLint();

/** The project's import rules that object to `code`, if it were the text of `src/FILE.ts`. */
async function objections(file: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/${file}.ts` });
  expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
  return messages.flatMap(({ ruleId }) => ruleId?.match(/^imports\/(.*)/)?.[1] ?? []);
}

const FORMS = [
  (path: string) => `import { x } from '${path}';`,
  (path: string) => `import type { X } from '${path}';`,
  (path: string) => `export * from '${path}';`,
  (path: string) => `export { x } from '${path}';`,
  (path: string) => `await import('${path}');`,
  (path: string) => `type X = import('${path}').X;`,
];

it.each([
  ['base/x', '../numbers/field.js', ['layers']],
  ['prune/x', '../debug/debug.js', ['layers']],
  ['circuit/x', 'node:fs', ['layers']],
  ['playground/x', '../node/files.js', ['layers']],
  ['unlisted/x', '../base/bits.js', ['layers']],
  ['audit/x', '../simulate/state-vector.js', ['layers']],
  ['audit/x', '../numbers/gate-matrices.js', ['layers']],
  ['audit/x', '../numbers/field.js', []],
  ['cli/commands/x', '../../check/engines/x.js', ['entry-points']],
  ['convert/x', '../formats/qasm/value.js', ['entry-points']],
  ['prune/x', '../check/emit.js', ['entry-points']],
  ['cli/x', '../check/emit.js', []],
  ['numbers/unitary', './floating.js', ['no-cycles']],
  ['numbers/floating', './unitary.js', []],
])('%s importing %s breaks %j', async (file, path, rules) => {
  for (const form of FORMS) expect(await objections(file, form(path)), form(path)).toEqual(rules);
});
