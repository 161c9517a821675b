import { GATES } from '../../circuit/gate-table.js';
import type { Control, Gate, GateKind } from '../../circuit/gate.js';
import { shorten } from '../labels.js';
import { angleText, multiple } from '../numbers.js';

/** What a gate puts on one line. */
export interface Sign {
  readonly line: number;
  readonly shape: 'control' | 'negative' | 'not' | 'swap' | 'box';
  /** The text in a box. */
  readonly label?: string;
  /** Set on a measurement's box: the bit that it writes, or '' for none. */
  readonly bit?: string;
}

/** Where a box does not just show the `.real` name in capitals. */
const BOX_NAMES: Partial<Record<GateKind, string>> = {
  t: 'T',
  't-dagger': 'T†',
  phase: 'P',
  rx: 'Rx',
  ry: 'Ry',
  rz: 'Rz',
};

const LONGEST_ANGLE = 24;

/** Angle k with its free parameters: `2·theta+π/4`. */
function formText({ angles = [], terms = [] }: Gate, k: number): string {
  const parts = terms
    .filter(({ factors }) => factors[k] !== 0)
    .map(({ parameter, factors }) => multiple(factors[k], `·${parameter}`).replace(/^(−?)·/, '$1'));
  if (angles[k] !== 0 || parts.length === 0) parts.push(angleText(angles[k]));
  return parts.join('+').replaceAll('+−', '−');
}

export function boxLabel(gate: Gate): string {
  const { kind, angles = [] } = gate;
  const name = BOX_NAMES[kind] ?? GATES[kind].names.real.toUpperCase().replace('+', '†');
  // The fourth angle of U is a phase, which is mostly 0.
  const shown = angles
    .map((_, k) => shorten(formText(gate, k), LONGEST_ANGLE))
    .filter((text, k) => k < 3 || text !== '0');
  return shown.length > 0 ? `${name}(${shown.join(', ')})` : name;
}

function controlSigns(controls: readonly Control[]): Sign[] {
  return controls.map(({ line, positive }) => ({ line, shape: positive ? 'control' : 'negative' }));
}

/** A gate as strokes from left to right, each a set of signs on one vertical. A Peres gate has two. */
export function strokesOf(gate: Gate): Sign[][] {
  const { kind, controls, targets } = gate;
  if (kind === 'fredkin') {
    return [[...controlSigns(controls), ...targets.map((line): Sign => ({ line, shape: 'swap' }))]];
  }
  if (!GATES[kind].classical) {
    const label = boxLabel(gate);
    return [[...controlSigns(controls), ...targets.map((line): Sign => ({ line, shape: 'box', label }))]];
  }
  const strokes: Sign[][] = [];
  GATES[kind].lower(gate, (inputs, line) => strokes.push([...controlSigns(inputs), { line, shape: 'not' }]));
  return strokes;
}
