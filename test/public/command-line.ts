// What scripts can rely on in a build of the command, read from outside, as sorted lines of facts.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export type Run = (line: string) => { status: number | null; stdout: string };

/** Gives `work` the command of the package in `root`, in a copy of the folder `inputs`. */
export function withCommand<T>(root: string, inputs: string, work: (run: Run, cwd: string) => T): T {
  const cwd = mkdtempSync(join(tmpdir(), 'revdd-'));
  const run: Run = (line) =>
    spawnSync(process.execPath, [join(root, 'dist/cli.cjs'), ...line.split(' ')], { cwd, encoding: 'utf8' });
  try {
    cpSync(inputs, cwd, { recursive: true });
    return work(run, cwd);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

const sorted = (facts: string[]) => [...new Set(facts)].sort();

export const commandNames = (run: Run) =>
  [...run('--help').stdout.matchAll(/^ {2}(?!revdd|help)([a-z][\w-]*) /gm)].map(([, name]) => name);

/** Each option's spellings, whether it takes a value, its choices, and its default unless that is given in words. */
export function optionFacts(run: Run) {
  const facts = commandNames(run).flatMap((command) => {
    const [, options] = /^Options:\n(.*?)\n\n/ms.exec(run(`${command} --help`).stdout)!;
    return options.split(/\n(?= {2}-)/).flatMap((entry) => {
      const text = entry.trim().replace(/\s+/g, ' ');
      const [, short, long, value] = /^(?:(-\w), )?(--[\w-]+)( <)?/.exec(text)!;
      const choices = /\(choices: ((?:"[^"]*"(?:, )?)+)/.exec(text)?.[1].match(/"[^"]*"/g) ?? [];
      const fallback = /default: "?([^\s")]+)"?\)/.exec(text)?.[1];
      return [
        value ? 'takes a value' : 'is a flag',
        ...(short ? [`is also ${short}`] : []),
        ...choices.map((choice) => `allows ${choice.slice(1, -1)}`),
        ...(fallback ? [`defaults to ${fallback}`] : []),
      ].map((fact) => `${command} ${long} ${fact}`);
    });
  });
  return sorted(facts);
}

function fieldsOf(value: unknown, path: string): string[] {
  if (Array.isArray(value))
    return [`${path}: array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (value === null) return [`${path}: null`];
  const inner = typeof value === 'object' ? Object.entries(value) : [];
  return [`${path}: ${typeof value}`, ...inner.flatMap(([key, field]) => fieldsOf(field, `${path}.${key}`))];
}

/** The exit code of each line, and every JSON field that a command printed, with each type that it had. */
export function answerFacts(run: Run, lines: string[]) {
  const answers = lines.map((line) => ({ line, ...run(`${line} --json`) }));
  return {
    exits: Object.fromEntries(answers.map(({ line, status }) => [line, status])),
    fields: sorted(answers.flatMap(({ line, stdout }) => fieldsOf(JSON.parse(stdout), line.split(' ')[0]))),
  };
}

export const pathOf = (field: string) => field.slice(0, field.lastIndexOf(': '));

/** The fields whose type no run has shown, since they were always null or empty. */
export function untypedFields(fields: string[]) {
  return sorted(fields.map(pathOf)).filter((path) => {
    if (fields.includes(`${path}: array`)) return !fields.some((field) => field.startsWith(`${path}[]`));
    return fields.every((field) => pathOf(field) !== path || field.endsWith(': null'));
  });
}
