import type { Circuit } from '../circuit/circuit.js';
import { GATES } from '../circuit/gate-table.js';
import { gateText } from '../circuit/gate-text.js';
import type { Gate } from '../circuit/gate.js';
import { InputError } from '../base/input-error.js';
import { lowerToToffolis } from './decompose.js';
import { inertComments } from './interface-comments.js';
import { withSafeNames } from './line-names.js';
import { maslovHeaderLines } from './maslov-header.js';
import type { Poll } from './parse-options.js';
import { TextBuilder } from './text-builder.js';

interface Dialect {
  readonly name: 'tfc' | 'qc';
  readonly separator: string;
  /** An equal cascade for a gate that has no name in the dialect, if there is one. */
  readonly rewrite: (gate: Gate) => Gate[] | undefined;
}

/** The named gates that make up each multiple of π/4. */
const EIGHTH_TURNS: readonly (readonly Gate['kind'][])[] = [
  [],
  ['t'],
  ['s'],
  ['s', 't'],
  ['z'],
  ['s-dagger', 't-dagger'],
  ['s-dagger'],
  ['t-dagger'],
];

function rewriteClassical(gate: Gate): Gate[] | undefined {
  return GATES[gate.kind].classical ? lowerToToffolis(gate) : undefined;
}

function rewriteForQc(gate: Gate): Gate[] | undefined {
  const { kind, controls, targets, angles } = gate;
  if (kind === 'v' || kind === 'v-dagger') {
    const h: Gate = { kind: 'h', controls: [], targets };
    return [h, { kind: kind === 'v' ? 's' : 's-dagger', controls, targets }, h];
  }
  const turns = kind === 'phase' && angles ? (4 * angles[0]) % 8 : NaN;
  if (!Number.isInteger(turns)) return rewriteClassical(gate);
  return EIGHTH_TURNS[(turns + 8) % 8].map((named) => ({ kind: named, controls, targets }));
}

function format(circuit: Circuit, { name, separator, rewrite }: Dialect, poll?: Poll): string {
  const lines = withSafeNames(circuit.lines);
  const { statements, comments } = maslovHeaderLines({ ...circuit, lines }, separator);
  const text = new TextBuilder(poll);
  text.addComments([...inertComments(circuit.comments), ...comments]);
  text.addAll([...statements, 'BEGIN']);
  circuit.gates.forEach((gate, index) => {
    const gates = GATES[gate.kind].names[name] ? [gate] : rewrite(gate);
    if (!gates) {
      throw new InputError(`${name.toUpperCase()} cannot express gate ${index}: write .real or QASM`, {
        text: gateText(gate, lines),
      });
    }
    for (const { kind, controls, targets } of gates) {
      const operands = controls.map(({ line, positive }) => lines[line].name + (positive ? '' : "'"));
      for (const line of targets) operands.push(lines[line].name);
      const word = name === 'tfc' ? `${GATES[kind].names.tfc}${operands.length}` : GATES[kind].names.qc;
      text.add(`${word === 'tof' && controls.length === 0 ? 'X' : word} ${operands.join(separator)}`);
    }
  });
  text.add('END');
  return text.finish();
}

/** A circuit of Toffoli, Fredkin and Peres gates as a TFC file. */
export function formatTfc(circuit: Circuit, poll?: Poll): string {
  return format(circuit, { name: 'tfc', separator: ',', rewrite: rewriteClassical }, poll);
}

/** A circuit of classical, V and Clifford+T gates as a QC file. */
export function formatQc(circuit: Circuit, poll?: Poll): string {
  return format(circuit, { name: 'qc', separator: ' ', rewrite: rewriteForQc }, poll);
}
