import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { GATES } from '../../src/circuit/gate-table.js';
import { linesOf } from '../../src/circuit/gate.js';
import { InputError } from '../../src/base/input-error.js';
import { isCircuit, type Design } from '../../src/circuit/specification.js';
import type { InputFormat } from '../../src/formats/format-table.js';
import { SAMPLES } from './samples.js';
import { read } from './support.js';

const INSERTS = [...' \n"#-,;.:()[]{}@$^*/01', '', '-1', '1e999', '99999999999', '__proto__', 'constructor'];

function isWellFormed(design: Design): boolean {
  if (!isCircuit(design)) {
    const row = new RegExp(`^[01-]{${design.inputs.length}} [01~-]{${design.outputs.length}}$`);
    return design.cubes.every(({ input, output }) => row.test(`${input} ${output}`));
  }
  const { lines, gates } = design;
  return (
    new Set(lines.map(({ name }) => name)).size === lines.length &&
    gates.every((gate) => {
      const { kind, targets, angles = [] } = gate;
      const used = linesOf(gate);
      return (
        new Set(used.filter((line) => line in lines)).size === used.length &&
        targets.length === GATES[kind].targets &&
        angles.filter(Number.isFinite).length === GATES[kind].angles
      );
    })
  );
}

/** Whether the text was read. Anything but a sound design or a located error fails the test. */
async function readOrLocate(format: InputFormat, text: string): Promise<boolean> {
  try {
    expect(isWellFormed((await read<Design>(format, text)).design), text).toBe(true);
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { file, line = 0 } = error.location;
    expect(file === 'main' && line >= 1 && line <= text.split('\n').length, error.message).toBe(true);
    return false;
  }
}

describe.each(SAMPLES)('a damaged %s file', (format, sample) => {
  it('is refused when cut off, unless QASM ends with a whole statement', async () => {
    const complete = format === 'pla' ? sample.lastIndexOf('\n.e') : sample.trimEnd().length;
    for (let length = 0; length < complete; length++) {
      const text = sample.slice(0, length);
      const mayPass =
        format === 'qasm' ? /([;}]|\*\/)\s*$/.test(text) : format === 'pla' && !/\.p \d/.test(text);
      if (await readOrLocate(format, text)) expect(mayPass, text).toBe(true);
    }
  });

  it('gives a sound design or a located error when mutated', async () => {
    const tokens = sample.match(/\w+|[^]/g)!;
    const edit = fc.tuple(fc.nat(tokens.length - 1), fc.nat(2), fc.constantFrom(...INSERTS, ...tokens));
    await fc.assert(
      fc.asyncProperty(fc.array(fc.noBias(edit), { minLength: 1, maxLength: 3 }), async (edits) => {
        const mutated = [...tokens];
        for (const [at, removed, inserted] of edits) mutated.splice(at, removed, inserted);
        await readOrLocate(format, mutated.join(''));
      }),
      { numRuns: 500 },
    );
  });
});
