import { GATES } from '../../circuit/gate-table.js';
import type { Control, Gate, GateKind } from '../../circuit/gate.js';
import { angleText } from '../numbers.js';

/** What a gate puts on one line. */
export interface Sign {
  readonly line: number;
  readonly shape: 'control' | 'negative' | 'not' | 'swap' | 'box';
  /** The text in a box. */
  readonly label?: string;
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

function boxLabel({ kind, angles = [] }: Gate): string {
  const name = BOX_NAMES[kind] ?? GATES[kind].names.real.toUpperCase().replace('+', '†');
  // The fourth angle of U is a phase, which is mostly 0.
  const shown = angles[3] === 0 ? angles.slice(0, 3) : angles;
  return shown.length > 0 ? `${name}(${shown.map(angleText).join(', ')})` : name;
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
