import { GATES } from '../circuit/gate-table.js';
import type { GateKind } from '../circuit/gate.js';
import { LARGE_ANGLE, PERIOD } from '../numbers/unitary.js';
import { isDyadic } from '../numbers/field.js';
import type { GateShape } from './cascade.js';
import { equals, fractionOfDecimal, inexact, isLongDecimal, printsDyadic, reciprocal } from './fraction.js';
import { cite, type LineScanner } from './line-scanner.js';
import { plainMinus } from './typography.js';

/** What a gate's first word says in a `.real` file: `t3`, `v+`, `q2:-4`. */
export interface GateWord extends GateShape {
  readonly size: number | undefined;
  readonly fewestControls: number;
}

const KINDS = new Map<string, GateKind>([
  ...Object.entries(GATES).map(([kind, { names }]) => [names.real, kind as GateKind] as const),
  // As the QMDD package and MQT spell them.
  ['x', 'toffoli'],
  ['n', 'toffoli'],
  ['c', 'toffoli'],
  ['p+', 'peres-inverse'],
  ['vi', 'v-dagger'],
  ['si', 's-dagger'],
]);

/** `K` is π/K, and `Xpi` is X·π. */
function readAngle(text: string, isAlone: boolean, scanner: LineScanner): number {
  const match = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)(pi)?$/.exec(text);
  const refuse = (): never => scanner.fail(`${cite(text)} is no angle: write :K for π/K, or :Xpi for X·π`);
  const [, digits, timesPi] = match ?? refuse();
  let angle = timesPi ? Number(digits) : 1 / Number(digits);
  if (!Number.isFinite(angle)) refuse();
  const isLarge = Math.abs(angle) > LARGE_ANGLE;
  if (!isLarge && !isDyadic(angle) && isLongDecimal(digits)) scanner.noteRounding();
  if (!isLarge && (!isDyadic(angle) || (timesPi && printsDyadic(digits)))) return angle;
  const written = fractionOfDecimal(digits) ?? refuse();
  let exact = timesPi ? written : reciprocal(written);
  if (isAlone && equals(exact, angle)) return angle;
  if (isLarge) {
    // The double may be off by whole turns, or swallow the gate's other angles, so the digits themselves are reduced.
    exact = [exact[0] % (BigInt(PERIOD) * exact[1]), exact[1]];
    angle = Number((exact[0] << 128n) / exact[1]) / 2 ** 128;
  }
  if (!isDyadic(angle) || equals(exact, angle)) return angle;
  scanner.noteRounding();
  return inexact(angle);
}

/** Undefined if the word names no gate. */
export function readGateWord(word: string, scanner: LineScanner): GateWord | undefined {
  const [head, ...angleTexts] = plainMinus(word).toLowerCase().split(':');
  const [, name = '', digits] = /^([a-z]+\+?)(\d*)$/.exec(head) ?? [];
  const named = KINDS.get([name, ...angleTexts].join(':'));
  const kind = named ?? KINDS.get(name);
  if (!kind) return undefined;
  const size = digits ? Number(digits) : undefined;
  const fewestControls = name === 'c' || name.startsWith('p') ? 1 : 0;
  const wanted = GATES[kind].angles;
  if (named && wanted === 0) return { kind, size, fewestControls };
  if (angleTexts.length !== wanted) {
    const needs =
      wanted === 0 ? 'no angle' : wanted === 1 ? `one angle, as in ${name}1:4` : `${wanted} angles`;
    scanner.fail(`gate ${cite(name)} takes ${needs}`);
  }
  return {
    kind,
    size,
    fewestControls,
    angles: angleTexts.map((text) => readAngle(text, wanted === 1, scanner)),
  };
}
