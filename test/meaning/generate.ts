// Seeded scenarios: a circuit, and a near miss of it as a compiler or a person might hand it in.
import type { Gate } from '../../src/circuit/gate.js';
import { Random } from '../../src/base/random.js';
import { valueOf, type Measure } from './channel.js';
import { runsOf } from './definitions.js';
import {
  gate,
  mutated,
  padded,
  PALETTES,
  pick,
  randomGate,
  routed,
  spelled,
  throughAncilla,
} from './gates.js';
import {
  freeOf,
  keptOf,
  linesWhere,
  range,
  type CircuitFile,
  type Role,
  type Scenario,
  type TableFile,
} from './scenario.js';

/** The values of each feature. One that is repeated is drawn more often. */
export const FEATURES = {
  palette: Object.keys(PALETTES) as (keyof typeof PALETTES)[],
  golden: ['qasm2', 'qasm3', 'qasm2', 'qasm3', 'real', 'tfc', 'qc', 'pla', 'spec'],
  format: ['qasm2', 'qasm3', 'qasm2', 'qasm3', 'real', 'tfc', 'qc'],
  constants: ['none', 'none', 'zero', 'one'],
  garbage: ['none', 'none', 'none', 'any', 'any', 'borrowed'],
  declaredIn: ['header', 'header', 'masks', 'resets', 'nowhere'],
  extra: ['none', 'none', 'idle', 'spare', 'spare', 'declared', '--ancillas', '--clean-ancillas'],
  layout: ['none', 'none', 'one', 'both'],
  measuring: ['none', 'none', 'none', 'both', 'both', 'golden', 'other'],
  measured: ['all', 'all', 'all', 'some', 'some', 'crossed', 'renamed', 'overwritten', 'scratch', 'uneven'],
  dontCares: ['none', 'none', 'none', 'total', 'partial'],
  compare: ['default', 'default', 'default', 'state', 'function', 'measured'],
  tolerance: ['none', 'none', 'none', 'none', 'none', 'none', 'loose', 'tight'],
} as const;

type Features = { -readonly [Name in keyof typeof FEATURES]: (typeof FEATURES)[Name][number] };

/** The angle of the small error that goes with a tolerance, in units of π. The tolerances lie far to each side. */
const NUDGE = 2 ** -12;
const TOLERANCES = { none: undefined, loose: 0.1, tight: 1e-6 };

const isQasm = (format: string) => format.startsWith('qasm');
const isFunction = (format: string): format is TableFile['format'] => format === 'pla' || format === 'spec';

/** Draws every feature, and then gives up those that the others leave no way to say. */
function drawFeatures(random: Random): Features {
  const entries = Object.entries(FEATURES).map(([name, values]) => [name, pick<string>(random, values)]);
  const f = Object.fromEntries(entries) as Features;
  if (f.measuring === 'both' && !isQasm(f.golden)) f.golden = 'qasm2';
  if (f.measuring === 'both' && !isQasm(f.format)) f.format = 'qasm3';
  const table = isFunction(f.golden);
  const declares = f.constants !== 'none' || f.garbage !== 'none';
  if (table && (f.palette === 'rotations' || f.palette === 'clifford-t')) f.palette = 'phases';
  if (table && f.compare === 'measured') f.compare = 'default';
  if ([f.golden, f.format].includes('qc')) {
    f.tolerance = 'none';
    if (f.palette === 'rotations') f.palette = 'clifford-t';
  }

  if (f.extra === 'spare' && !isQasm(f.format)) f.extra = 'declared';
  // A PLA has no lines, unless it is square, and a QASM file no header.
  const goldenDeclares = !isQasm(f.golden) && f.golden !== 'pla';
  if (f.golden === 'pla' && declares && f.extra !== 'spare' && f.extra !== 'none') f.extra = 'declared';
  if (f.declaredIn === 'header' && isQasm(f.format)) f.declaredIn = 'masks';
  if (f.declaredIn === 'resets' && (!isQasm(f.format) || f.constants === 'one')) f.declaredIn = 'masks';
  if (f.declaredIn === 'nowhere' && (f.extra === 'declared' || (declares && !goldenDeclares)))
    f.declaredIn = 'masks';
  // A mask would have to give the spare and idle lines a role.
  const needsMask = declares && (f.declaredIn !== 'resets' || f.garbage !== 'none');
  if (f.extra === 'idle' || (f.extra === 'spare' && needsMask)) {
    if (!declares || goldenDeclares) f.declaredIn = 'nowhere';
    else f.extra = 'none';
  }

  if (f.extra === 'spare' && f.layout === 'none') f.layout = 'one';
  if (!isQasm(f.format)) f.layout = 'none';
  if (f.layout === 'both' && !isQasm(f.golden)) f.layout = 'one';

  const golden = isQasm(f.golden) && ['both', 'golden'].includes(f.measuring);
  const other = isQasm(f.format) && ['both', 'other'].includes(f.measuring);
  f.measuring = golden ? (other ? 'both' : 'golden') : other ? 'other' : 'none';
  if (f.measuring !== 'both') {
    const seesAll = f.compare !== 'measured' && f.garbage === 'none' && !/ancillas|declared/.test(f.extra);
    const possible = f.measured === 'crossed' ? f.layout === 'none' : f.measured === 'some' && seesAll;
    if (!possible || f.measuring === 'none') f.measured = 'all';
  }
  // Which column of a specification a measured bit belongs to is a matter of matching, not of meaning.
  if (f.dontCares === 'partial' && f.measuring !== 'none' && !table) f.dontCares = 'total';
  if (['overwritten', 'scratch', 'uneven'].includes(f.measured)) f.dontCares = 'none';
  return f;
}

/** Two to four lines, of which at least one is free and one kept. */
function drawRoles(random: Random, { constants, garbage, measuring }: Features): Role[] {
  const width = (measuring !== 'none' && garbage !== 'none') || garbage === 'borrowed' ? 3 : 2;
  const roles: Role[] = range(width + random.below(2)).map(() => ({ end: 'kept' }));
  const [fixed, lost] = [random.below(roles.length), random.below(roles.length)];
  const constant = constants === 'one' ? 1 : 0;
  if (constants !== 'none') roles[fixed] = { constant, end: 'kept' };
  if (garbage === 'any') roles[lost] = { ...roles[lost], end: 'garbage' };
  if (garbage === 'borrowed') roles[lost] = { constant, end: 'garbage' };
  return roles;
}

/** Measurements of the kept outputs, which end on the qubits `ends`. */
function measurementsOf(
  ends: readonly number[],
  { measured, measuring }: Features,
  golden: boolean,
): Measure[] {
  const odd = !golden || measuring === 'golden';
  const all = ends.map((qubit, k) => ({
    qubit,
    bit: `${measured === 'renamed' && odd ? 'meas' : 'c'}[${k}]`,
  }));
  const last = ends[ends.length - 1];
  if (measured === 'some' || (measured === 'uneven' && odd)) return all.slice(0, -1);
  if (measured === 'crossed' && odd) return all.map(({ bit }, k) => ({ bit, qubit: ends.at(k - 1)! }));
  if (measured === 'overwritten') return [{ qubit: last, bit: 'c[0]' }, ...all.slice(0, -1)];
  if (measured === 'scratch' && odd) return all.with(-1, { qubit: last, bit: `c[${ends.length}]` });
  return odd ? all.toReversed() : all;
}

type Logical = Pick<CircuitFile, 'format' | 'roles' | 'declaredIn' | 'declared' | 'gates'>;

/** Routes a circuit as far as a layout or its measurements can tell, and measures it. */
function placed(random: Random, f: Features, logical: Logical, golden: boolean): CircuitFile {
  const { roles, format } = logical;
  const lines = range(roles.length);
  const laidOut = f.layout === 'both' || (f.layout === 'one' && !golden);
  const measures = f.measuring === 'both' || f.measuring === (golden ? 'golden' : 'other');
  const idle = f.extra === 'idle' ? linesWhere(roles, ({ end }) => end === 'clean') : [];
  const used = lines.filter((line) => !idle.includes(line));
  const start = laidOut ? [...random.shuffle([...used]), ...idle] : lines;
  const movable = laidOut ? used : measures && !golden ? keptOf(roles) : [];
  const { gates, end } = routed(random, logical.gates, start, movable);
  const listed = f.extra === 'spare' ? linesWhere(roles, (role) => role.end !== 'clean').length : used.length;
  // MQT also lists the spare qubits as inputs.
  const listsSpare =
    f.layout === 'one' && f.golden !== 'pla' && f.declaredIn === 'nowhere' && random.below(2);
  const ends = keptOf(roles).map((line) => end[line]);
  return {
    ...logical,
    gates: spelled(gates, format),
    measurements: measures ? measurementsOf(ends, f, golden) : [],
    layout: laidOut ? { i: listsSpare ? start : start.slice(0, listed), o: end.slice(0, listed) } : undefined,
  };
}

/** The likelier value of each kept output, with don't-cares strewn in. */
function tableOf(random: Random, f: Features, format: TableFile['format'], source: Logical): TableFile {
  const { roles } = source;
  const rows = runsOf({ ...source, measurements: [] }).map((terms) => {
    const likeliest = terms.reduce((x, y) => (y.amplitude.abs() > x.amplitude.abs() ? y : x));
    return keptOf(roles).map((line) => String(valueOf(likeliest, line)));
  });
  const alwaysCared = random.below(1 << freeOf(roles).length);
  const strewn = rows.map((row, input) => {
    if (f.dontCares === 'none' || input === alwaysCared || random.below(2)) return row;
    return f.dontCares === 'total' ? row.fill('-') : row.with(random.below(row.length), '-');
  });
  return { format, roles, rows: strewn.map((row) => row.join('')) };
}

export function generate(seed: number): { scenario: Scenario; features: Features } {
  const random = new Random(seed);
  const f = drawFeatures(random);
  const roles = drawRoles(random, f);
  const kinds = PALETTES[f.palette];
  const borrowed = f.garbage === 'borrowed' ? roles.findIndex(({ end }) => end === 'garbage') : -1;
  const working = range(roles.length).filter((line) => line !== borrowed);
  const core = range(2 + random.below(4)).map(() => randomGate(random, kinds, working));
  const variant = (): Gate[] =>
    borrowed < 0 ? core : throughAncilla(random, core, borrowed, roles[borrowed].constant);

  const extraEnd = f.extra === 'declared' || f.extra === '--ancillas' ? 'garbage' : 'clean';
  const extras = (count: number) => range(count).map((): Role => ({ constant: 0, end: extraEnd }));
  const wide = [...roles, ...extras(f.extra === 'none' ? 0 : roles.length > 3 ? 1 : 1 + random.below(2))];
  const usable = range(f.extra === 'idle' ? roles.length : wide.length);
  let gates = padded(random, variant(), working);
  for (const ancilla of usable.slice(roles.length))
    if (random.below(4)) gates = throughAncilla(random, gates, ancilla);
  const hidden = usable.filter((line) => wide[line].end !== 'kept');
  if (random.below(4) >= (f.tolerance === 'none' ? 1 : 3))
    gates = mutated(random, gates, kinds, usable, hidden);
  if (f.tolerance !== 'none' && random.below(4))
    gates = [...gates, gate(pick(random, ['ry', 'rz'] as const), [pick(random, keptOf(roles))], NUDGE)];
  const declared = f.extra === 'declared' ? wide.length : roles.length;
  const logical = { format: f.format, roles: wide, declaredIn: f.declaredIn, declared, gates };
  const other = placed(random, f, logical, false);

  const plain = roles.every(({ constant, end }) => constant === undefined && end === 'kept');
  const resets = f.constants !== 'one' && random.below(2);
  const source: Logical = {
    format: isFunction(f.golden) ? 'real' : f.golden,
    roles,
    declaredIn: !isQasm(f.golden) ? 'header' : resets ? 'resets' : 'masks',
    declared: roles.length,
    gates: variant(),
  };
  const spare = extras(f.extra === 'spare' && f.layout === 'both' && plain ? random.below(2) : 0);
  const options = {
    ancillas: f.extra === '--ancillas' || f.extra === '--clean-ancillas' ? f.extra : undefined,
    compare: f.compare === 'default' ? undefined : f.compare,
    tolerance: TOLERANCES[f.tolerance],
  };
  if (isFunction(f.golden))
    return { scenario: { a: other, b: tableOf(random, f, f.golden, source), ...options }, features: f };
  const golden = placed(random, f, { ...source, roles: [...roles, ...spare] }, true);
  const spec =
    f.dontCares === 'none' ? undefined : tableOf(random, f, pick(random, ['pla', 'spec'] as const), source);
  const [a, b] = random.below(3) ? [other, golden] : [golden, other];
  return { scenario: { a, b, spec, ...options }, features: f };
}
