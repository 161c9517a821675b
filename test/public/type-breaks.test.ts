import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { scratch } from '../support/cli.js';
import { typeBreaks } from './type-breaks.js';
import { typeGraph } from './type-graph.js';

const RELEASE = `
  export interface Options { engine?: 'bdd' | 'sat'; lines?: readonly number[]; tell?: (stage: string) => void }
  export interface Result { by: 'bdd' | 'sat'; count: bigint; path: number[]; hint?: string; next?: Result }
  export declare class Manager { private x; constructor(size?: number); and(other: Manager | boolean): Manager }
  export declare function check(name: string, options?: Options): Promise<Result>;`;

/** The text to replace, its replacement, and the break that this is, if any. */
const CHANGES = [
  ["engine?: 'bdd' |", 'engine?:', '.engine: no longer allows "bdd"'],
  ['engine?:', 'engine:', '.engine: no longer allows undefined'],
  ['engine?:', 'seed: number; engine?:', '.seed: is now required'],
  ['lines?: readonly number[];', '', '.lines: is gone'],
  ['readonly number[]', 'number[]', '.lines: no longer allows ReadonlyArray'],
  ['stage: string', 'stage: string | null', '.tell(argument 1): may now be null'],
  ['count: bigint', 'count: number', '.count: may now be number'],
  ['count: bigint', 'count?: bigint', '.count: may now be undefined'],
  ['path: number[]', 'path: string[]', '.path: may now be string'],
  ["by: 'bdd' |", 'by:', '.by: no longer allows "bdd"'],
  ['hint?: string;', '', '.hint: is gone'],
  ['Manager | boolean', 'Manager', '.and(argument 1): no longer allows true'],
  ['size?:', 'size:', 'Manager: needs more arguments'],
  ['Promise<Result>', 'Result', 'check(): may now be #Result'],
  ['function check', 'function verify', 'value check: is gone'],
  ['engine?:', "seed?: number; engine?: 'anf' |"],
  ['by:', "seconds: number; by: 'anf' |"],
  ['readonly number[]', 'Iterable<number>'],
  ['private x;', 'private y; or(): void;'],
  ['name: string, options?: Options', 'file: string | number, options?: Options, more?: number'],
];

it('tells breaks from additions', () => {
  const texts = [RELEASE, ...CHANGES.map(([from, to]) => RELEASE.replace(from, to))];
  const folder = scratch(Object.fromEntries(texts.map((text, i) => [`${i}.ts`, text])));
  const sources = texts.map((_, i) => join(folder, `${i}.ts`));
  const program = ts.createProgram(sources, { strict: true, lib: ['lib.es2015.d.ts'], types: [] });
  const [old, ...changed] = sources.map((source) => typeGraph(program, [{ name: 'entry', source }]));
  CHANGES.forEach(([from, to, expected], i) => {
    expect(RELEASE).toContain(from);
    const found = typeBreaks(old, changed[i]);
    if (expected) expect(found.join('\n'), `${from} to ${to}`).toContain(expected);
    else expect(found, `${from} to ${to}`).toEqual([]);
  });
});
