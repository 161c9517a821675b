import { expect } from 'vitest';
import { InputError } from '../../src/base/input-error.js';
import { measure, type Circuit } from '../../src/circuit/circuit.js';
import { gateText } from '../../src/circuit/gate-text.js';
import type { Gate } from '../../src/circuit/gate.js';
import type { Specification } from '../../src/circuit/specification.js';
import { generateTests } from '../../src/faults/index.js';
import { prune, type PruneOptions, type PruneResult } from '../../src/prune/index.js';
import { circuit, show, type Masks } from '../support/circuits.js';
import { compareByDefinition } from '../support/oracle.js';

/** SCALE=50 makes the properties try 50 times as many cases. */
export const SCALE = Number(process.env.SCALE ?? 1);

const isBarePeres = ({ kind, controls }: Gate) => kind.startsWith('peres') && controls.length === 0;

/** Every circuit with one gate or one control less. A Peres gate keeps its last control. */
export function* smallerByOne(whole: Circuit): Generator<Circuit> {
  for (const [index, gate] of whole.gates.entries()) {
    yield { ...whole, gates: whole.gates.toSpliced(index, 1) };
    for (const k of gate.controls.keys()) {
      const smaller = { ...gate, controls: gate.controls.toSpliced(k, 1) };
      if (!isBarePeres(smaller)) yield { ...whole, gates: whole.gates.with(index, smaller) };
    }
  }
}

export function isTestable(subject: Circuit): Promise<boolean> {
  return generateTests(subject, { models: ['smgf'] }).then(
    () => true,
    (error: unknown) => (error instanceof InputError ? false : Promise.reject(error as Error)),
  );
}

/** Checks all that a result promises besides equivalence: its lines, its sizes and its list of edits. */
export function expectHonestReport(input: Circuit, { circuit: output, before, after, edits }: PruneResult) {
  expect(output.lines).toEqual(input.lines);
  expect([before, after]).toEqual([measure(input), measure(output)]);
  expect(after.gates).toBeLessThanOrEqual(before.gates);
  expect(after.cost).toBeLessThanOrEqual(before.cost);
  expect(
    edits.filter(({ gate }) => /^pi?2 /.test(gate ?? '')),
    'Peres gates with no control',
  ).toEqual([]);
  const texts: (string | null)[] = input.gates.map((gate) => gateText(gate, input.lines));
  for (const { index, was, gate, op } of edits) {
    if (texts[index] !== was || (op === 'remove') !== (gate === null))
      expect.fail(`bad edit of gate ${index}`);
    texts[index] = gate;
  }
  expect(texts.filter(Boolean).join('; ')).toBe(show(output));
}

export function expectEquivalent(a: Circuit, b: Circuit, spec?: Specification) {
  expect(compareByDefinition(a, b, spec).equivalent, `${show(a)}  became  ${show(b)}`).toBe(true);
}

/** Prunes gates given as text, checks the result by brute force, and gives it as text. */
export async function pruned(width: number, text: string, options: PruneOptions & Masks = {}) {
  const input = circuit(width, text, options);
  const result = await prune(input, { ...options, constants: undefined, garbage: undefined });
  expectHonestReport(input, result);
  expectEquivalent(input, result.circuit, options.spec);
  return show(result.circuit);
}
