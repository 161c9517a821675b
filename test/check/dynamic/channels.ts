// What a program does by definition: every outcome is enumerated, on every basis input at once.
import { Complex } from 'complex.js';
import { control, type Gate, type GateKind } from '../../../src/circuit/gate.js';
import { range } from '../../../src/base/range.js';
import type { Program, Statement } from '../../support/dynamic-programs.js';
import { applyDense, basisState } from '../../support/oracle.js';

/** A Kraus operator, and the bits that go with it. */
export interface Branch {
  readonly bits: ReadonlyMap<string, number>;
  readonly columns: readonly Complex[][];
}

const KINDS: Record<string, GateKind> = {
  x: 'toffoli',
  swap: 'fredkin',
  p: 'phase',
  sx: 'v',
  sdg: 's-dagger',
  tdg: 't-dagger',
};

function gateOf({ name, qubits, angle }: Statement & { op: 'gate' }): Gate {
  const base = name.replace(/^c+/, '');
  const count = name.length - base.length;
  return {
    kind: KINDS[base] ?? base,
    controls: qubits.slice(0, count).map((line) => control(line)),
    targets: qubits.slice(count),
    angles: angle === undefined ? undefined : [angle],
  };
}

function follow(branch: Branch, statement: Statement): Branch[] {
  const { bits, columns } = branch;
  if (statement.op === 'gate')
    return [{ bits, columns: columns.map((column) => applyDense(column, gateOf(statement))) }];
  if (statement.op === 'if')
    return run([branch], statement.test.holds((name) => bits.get(name) ?? 0) ? statement.yes : statement.no);
  const mask = 1 << statement.qubit;
  return [0, 1]
    .map((value) => {
      const from = value * mask;
      const to = statement.op === 'reset' ? 0 : from;
      return {
        bits: statement.op === 'reset' ? bits : new Map(bits).set(statement.bit, value),
        columns: columns.map((column) =>
          column.map((_, row) => ((row & mask) === to ? column[(row & ~mask) | from] : Complex.ZERO)),
        ),
      };
    })
    .filter((each) => each.columns.some((column) => column.some((amplitude) => amplitude.abs() > 1e-9)));
}

const run = (branches: Branch[], body: readonly Statement[]): Branch[] =>
  body.reduce((all, statement) => all.flatMap((branch) => follow(branch, statement)), branches);

/** The first `free` qubits are inputs, and the others start at 0. */
export function branchesOf({ qubits, body }: Program, free: number): Branch[] {
  return run(
    [{ bits: new Map(), columns: range(2 ** free).map((input) => basisState(qubits, input)) }],
    body,
  );
}

/** The Choi matrix beside each value of the results; with `onBasis`, only the blocks of basis inputs. */
function choiOf(
  branches: readonly Branch[],
  results: readonly string[],
  onBasis: boolean,
): Map<string, Map<number, Complex>> {
  const matrices = new Map<string, Map<number, Complex>>();
  for (const { bits, columns } of branches) {
    const key = results.map((name) => bits.get(name) ?? 0).join('');
    const matrix = matrices.get(key) ?? new Map<number, Complex>();
    matrices.set(key, matrix);
    const entries = columns.flatMap((column, input) =>
      column.flatMap((value, row) => (value.abs() > 1e-9 ? [{ input, at: input * 256 + row, value }] : [])),
    );
    for (const x of entries)
      for (const y of entries) {
        const cell = x.at * 65536 + y.at;
        if (!onBasis || x.input === y.input)
          matrix.set(cell, x.value.mul(y.value.conjugate()).add(matrix.get(cell) ?? 0));
      }
  }
  return matrices;
}

export function haveSameChannel(
  sides: readonly (readonly Branch[])[],
  results: readonly string[],
  onBasis = false,
): boolean {
  const [a, b] = sides.map((branches) => choiOf(branches, results, onBasis));
  const isWithin = (x: typeof a, y: typeof a) =>
    [...x].every(([key, matrix]) =>
      [...matrix].every(([cell, value]) => value.sub(y.get(key)?.get(cell) ?? 0).abs() < 1e-7),
    );
  return isWithin(a, b) && isWithin(b, a);
}
