import { invertGates, type Circuit } from '../circuit/circuit.js';
import { GATES, invertGate, isFourValued } from '../circuit/gate-table.js';
import { control, singleTarget, toffoli, type Control, type Gate } from '../circuit/gate.js';
import { Budget } from '../base/budget.js';
import { lowerToToffolis, splitToffoli } from '../formats/decompose.js';
import { mapToLibrary, type GateLibrary } from './mapping.js';

function root(forward: boolean, line: number | undefined, target: number): Gate {
  return {
    kind: forward ? 'v' : 'v-dagger',
    controls: line === undefined ? [] : [control(line)],
    targets: singleTarget(target),
  };
}

/** With two controls the target turns by V^(±a ± b ± (a xor b)), which is 0 or 2 quarter turns. */
function mapSmallToffoli({ controls: [a, b], targets: [target] }: Gate): Gate[] {
  const not = toffoli([], target);
  if (!a) return [not];
  if (!b) return [toffoli([control(a.line)], target), ...(a.positive ? [] : [not])];
  const sum = toffoli([control(a.line)], b.line);
  return [
    ...(a.positive || b.positive ? [] : [not]),
    root(a.positive || !b.positive, a.line, target),
    root(b.positive || !a.positive, b.line, target),
    sum,
    root(!(a.positive && b.positive), b.line, target),
    sum,
  ];
}

function mapToffoli(controls: readonly Control[], target: number, width: number): Gate[] {
  return splitToffoli(controls, target, width).flatMap(mapSmallToffoli);
}

/** `width` counts the added line, if there is one; it is the last. */
function mapGate(gate: Gate, width: number): Gate[] {
  const { kind, controls, targets } = gate;
  if (kind === 'peres-inverse') return invertGates(mapGate(invertGate(gate), width));
  if (GATES[kind].classical)
    return lowerToToffolis(gate).flatMap((step) => mapToffoli(step.controls, step.targets[0], width));
  if (controls.length > 1) {
    const product = mapToffoli(controls, width - 1, width);
    return [...product, root(kind === 'v', width - 1, targets[0]), ...invertGates(product)];
  }
  if (controls[0]?.positive !== false) return [root(kind === 'v', controls[0]?.line, targets[0])];
  return [root(kind === 'v', undefined, targets[0]), root(kind !== 'v', controls[0].line, targets[0])];
}

/** A Toffoli gate on all of four lines or more has the determinant −1, and the mapped gates there have 1. */
function needsAncilla({ kind, controls, targets }: Gate, width: number): boolean {
  if (!GATES[kind].classical) return controls.length > 1;
  return width > 3 && controls.length + targets.length === width;
}

const NCV: GateLibrary = {
  covers: isFourValued,
  refusal: 'cannot be made of NOT, CNOT and V gates',
  needsAncilla,
  map: mapGate,
};

/**
 * The same unitary from NOT, CNOT, V and V+ gates with at most one control, which is positive. One line
 * is added, constant 0 and garbage, if a gate spans all of four lines or more, or is a V with several controls.
 */
export function mapToNcv(circuit: Circuit, budget = new Budget()): Circuit {
  return mapToLibrary(circuit, NCV, budget);
}
