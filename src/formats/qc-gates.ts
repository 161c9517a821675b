import { GATES } from '../circuit/gate-table.js';
import type { GateKind } from '../circuit/gate.js';
import { cite, type LineScanner } from './line-scanner.js';
import { Rounding } from './qasm/rounding.js';
import { literal, OPERATORS, value, type Value } from './qasm/value.js';
import { readGateWord, type GateWord } from './real-gates.js';
import { plainMinus } from './typography.js';

const KINDS = new Map<string, GateKind>([
  ...Object.entries(GATES).flatMap(([kind, { names }]) =>
    names.qc ? [[names.qc.toLowerCase(), kind as GateKind] as const] : [],
  ),
  ['x', 'toffoli'],
  ['not', 'toffoli'],
  ['cnot', 'toffoli'],
  // The inverse of Z is Z; the name only tells a compiler which of two decompositions to use.
  ['zd', 'z'],
  ['p', 's'],
  ['p*', 's-dagger'],
  ['f', 'fredkin'],
  ['swap', 'fredkin'],
]);

/** Feynman's Rz leaves |0⟩ as it is. */
const ROTATIONS: Readonly<Record<string, GateKind>> = { x: 'rx', y: 'ry', z: 'phase' };
const SUPERSCRIPTS = /[⁰¹²³⁴-⁹]+/g;
const FACTOR = /([*/]?)(-?)(?:(pi|π)|(\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?:\^(\d+))?)/y;

/** A product in radians. Feynman reads `3pi/2^2` and decimals, and prints `2pi*3/2³`. */
function readAngle(written: string, scanner: LineScanner): Value {
  const text = plainMinus(written).replace(SUPERSCRIPTS, (digits) => `^${digits.normalize('NFKC')}`);
  let angle: Value | undefined;
  for (FACTOR.lastIndex = 0; !angle || FACTOR.lastIndex < text.length;) {
    const [, operator, sign, pi, digits, power] = FACTOR.exec(text) ?? [];
    const isJoined = angle ? operator || (pi && !sign) : operator === '';
    if (!isJoined) scanner.fail(`${cite(written)} is no angle: write radians, such as 3pi/2^2 or 0.25`);
    let factor = pi ? value(0, 1) : literal(digits);
    if (power) factor = OPERATORS['**'](factor, literal(power));
    factor = { ...(sign ? OPERATORS['*'](value(-1), factor) : factor), isInteger: false };
    angle = angle ? OPERATORS[operator === '/' ? '/' : '*'](angle, factor) : factor;
  }
  return angle;
}

/** What a gate's first word says in a QC file, or undefined. The gate is applied `times` times. */
export function readQcWord(word: string, scanner: LineScanner, times: number): GateWord | undefined {
  const name = word.toLowerCase();
  const kind = KINDS.get(name);
  if (kind) return { kind, size: undefined, fewestControls: 0 };
  const [, controls, base] = /^(c+)([xyz])$/.exec(name) ?? [];
  if (base) return { kind: KINDS.get(base) as GateKind, size: controls.length + 1, fewestControls: 0 };
  const [, axis, angle] = /^r([xyz])\((.*)\)$/.exec(name) ?? [];
  // With a size, a name means what it does in TFC: `T3` is a Toffoli gate.
  if (!axis) return /\d|^v/.test(name) ? readGateWord(word, scanner) : undefined;
  const rounding = new Rounding((cause) => scanner.fail(cause));
  const angles = rounding.angles([readAngle(angle, scanner)], [], times);
  if (rounding.rounded) scanner.noteRounding();
  return { kind: ROTATIONS[axis], size: 1, fewestControls: 0, angles };
}
