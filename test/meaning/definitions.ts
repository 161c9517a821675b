// The definitions of docs/equivalence.md, by brute force.
import Complex from 'complex.js';
import { gap, run, valueOf, viewOf, type Output, type Sight, type Term } from './channel.js';
import {
  freeOf,
  isTable,
  keptOf,
  linesWhere,
  placement,
  range,
  startValues,
  type CircuitFile,
  type Comparison,
  type Role,
  type Scenario,
  type TableFile,
} from './scenario.js';

const ROUNDING = 1e-9;

interface Side {
  /** The final state, for each basis input. */
  readonly runs: readonly Term[][];
  readonly outputs: readonly Output[];
  readonly clean: readonly number[];
  readonly garbage: readonly { readonly qubit: number; readonly constant?: number }[];
}

export interface Truth {
  /** The comparison that applies. */
  readonly comparison: Comparison;
  /** Whether that is the default for garbage, which also asks for agreement as `measured`. */
  readonly guarded: boolean;
  readonly equivalent: boolean;
  /** Bounds on the greatest trace distance between the outputs. */
  readonly atLeast: number;
  readonly atMost: number;
}

export function runsOf(file: CircuitFile, measures = false): Term[][] {
  const { roles, gates, measurements } = file;
  const starts = placement(file, 'i');
  return range(1 << freeOf(roles).length).map((input) => {
    const start = startValues(roles, input).reduce((all, value, line) => all | (value << starts[line]), 0);
    return run(roles.length, measures ? [...gates, ...measurements] : gates, start);
  });
}

const bitsOf = ({ measurements }: CircuitFile) => [...new Set(measurements.map(({ bit }) => bit))].sort();

/** The bits that both sides write: by name, else by position. */
function resultsOf(own: CircuitFile, other: CircuitFile): string[] {
  const named = bitsOf(own).filter((bit) => bitsOf(other).includes(bit));
  return named.length > 0 ? named : bitsOf(own);
}

function circuitSide(file: CircuitFile, other: CircuitFile | TableFile, compare?: Comparison): Side {
  const { roles, measurements } = file;
  const ends = placement(file, 'o');
  const linesThatEnd = (end: Role['end']) => linesWhere(roles, (role) => role.end === end);
  const bothMeasure = !isTable(other) && measurements.length > 0 && other.measurements.length > 0;
  // If only one side measures, that only tells where its qubits ended.
  const measured: Output[] = bothMeasure
    ? resultsOf(file, other)
    : bitsOf(file).map((name) => measurements.findLast(({ bit }) => bit === name)?.qubit);
  const unmeasured = keptOf(roles)
    .map((line) => ends[line])
    .filter((end) => measurements.every(({ qubit }) => qubit !== end));
  return {
    runs: runsOf(file, bothMeasure),
    outputs: bothMeasure && compare === 'measured' ? measured : [...measured, ...unmeasured],
    clean: linesThatEnd('clean').map((line) => ends[line]),
    garbage: linesThatEnd('garbage').map((line) => ({ qubit: ends[line], constant: roles[line].constant })),
  };
}

function tableSide({ rows }: TableFile): Side {
  const runs = rows.map((row) => {
    const qubits = [...row].reduce((all, value, k) => (value === '1' ? all | (1 << k) : all), 0);
    return [{ history: '', bits: {}, qubits, amplitude: Complex.ONE }];
  });
  return { runs, outputs: range(rows[0].length), clean: [], garbage: [] };
}

/** Bounds on the distance under one comparison. `cared` has a flag for each input and output. */
function distance(sides: readonly Side[], cared: readonly boolean[][], comparison: Comparison) {
  const own = sides[0].outputs;
  const measures = own.some((output) => typeof output === 'string');
  const ancillas = range(Math.max(...sides.map(({ clean }) => clean.length)));
  const sight: Sight = comparison === 'measured' ? 'bit' : 'state';
  const views = sides.map(({ runs, outputs, clean }) =>
    runs.map((terms, input) => {
      const sights = own.map((output, k): Sight => {
        const unmeasured = comparison === 'measured' && measures && typeof output !== 'string';
        return cared[input][k] && !unmeasured ? sight : 'ignored';
      });
      // An input on which no output is cared for never occurs.
      const ancillaSight = cared[input].includes(true) ? sight : 'ignored';
      return viewOf(
        terms,
        [...outputs, ...ancillas.map((k) => clean.at(k))],
        [...sights, ...ancillas.map(() => ancillaSight)],
      );
    }),
  );
  const size = 1 << (own.length + ancillas.length);
  const gapAt = (x: number, y: number) => gap(size, [views[0][x], views[0][y]], [views[1][x], views[1][y]]);
  const inputs = range(cared.length);
  const superposed = comparison === 'function' ? [] : inputs.filter((input) => !cared[input].includes(false));
  const worst = Math.max(
    ...inputs.map((x) => gapAt(x, x)),
    ...superposed.flatMap((x) => superposed.filter((y) => y < x).map((y) => gapAt(x, y))),
  );
  // |x⟩⟨y| is a sum of four states with weights of size 1/2, and the trace norm lies between 1 and √size Frobenius norms.
  return { atLeast: worst / 4, atMost: (worst * Math.sqrt(size) * inputs.length) / 2 };
}

/** What the definitions say of a scenario. */
export function truthOf({ a, b, spec, compare }: Scenario): Truth | 'refused' {
  const sides = [circuitSide(a, b, compare), isTable(b) ? tableSide(b) : circuitSide(b, a, compare)];
  if (sides[0].outputs.length !== sides[1].outputs.length) return 'refused';
  if (isTable(b) && compare === 'state') return 'refused';

  const tables = [spec, b].filter((file): file is TableFile => file !== undefined && isTable(file));
  const cared = sides[0].runs.map((_, input) =>
    sides[0].outputs.map((_, k) => tables.every(({ rows }) => rows[input][k] !== '-')),
  );
  const garbageReturns = sides.every(({ runs, garbage }) =>
    garbage.every(
      ({ qubit, constant }) =>
        constant !== undefined &&
        runs.every(
          (terms, input) =>
            !cared[input].includes(true) || terms.every((term) => valueOf(term, qubit) === constant),
        ),
    ),
  );
  const comparison = isTable(b) ? 'function' : (compare ?? (garbageReturns ? 'state' : 'function'));
  const guarded = !isTable(b) && compare === undefined && !garbageReturns;
  const bounds = [comparison, ...(guarded ? (['measured'] as const) : [])].map((made) =>
    distance(sides, cared, made),
  );
  const atLeast = Math.max(...bounds.map((bound) => bound.atLeast));
  const atMost = Math.max(...bounds.map((bound) => bound.atMost));
  return { comparison, guarded, equivalent: atLeast < ROUNDING, atLeast, atMost };
}
