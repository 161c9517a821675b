import { invertGates, type Circuit } from '../circuit/circuit.js';
import { GATES, invertGate, isFourValued } from '../circuit/gate-table.js';
import { gateText } from '../circuit/gate-text.js';
import { control, singleTarget, toffoli, type Control, type Gate } from '../circuit/gate.js';
import { InputError } from '../base/input-error.js';
import { uniqueNamer } from '../base/unique-names.js';
import { Budget } from '../base/budget.js';
import { lowerToToffolis, splitToffoli } from '../formats/decompose.js';
import { LIMITS, overLimit } from '../formats/limits.js';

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

function cancel(last: Gate | undefined, gate: Gate): boolean {
  return (
    last?.kind === GATES[gate.kind].inverse &&
    last.targets[0] === gate.targets[0] &&
    last.controls[0] === gate.controls[0]
  );
}

/**
 * The same unitary from NOT, CNOT, V and V+ gates with at most one control, which is positive. One line
 * is added, constant 0 and garbage, if a gate spans all of four lines or more, or is a V with several controls.
 */
export function mapToNcv(circuit: Circuit, budget = new Budget()): Circuit {
  let { lines } = circuit;
  if (circuit.gates.some((gate) => needsAncilla(gate, lines.length))) {
    const unique = uniqueNamer();
    for (const { name } of lines) unique(name);
    // A layout's spare qubits are its last, so the new line joins them.
    const spare = lines.at(-1)?.spare && { spare: 'used' as const };
    lines = [...lines, { name: unique('ancilla'), constant: 0, garbage: true, ...spare }];
  }
  const gates: Gate[] = [];
  circuit.gates.forEach((gate, index) => {
    if (index % 64 === 0) budget.poll();
    if (!isFourValued(gate)) {
      throw new InputError(`gate ${index} cannot be made of NOT, CNOT and V gates`, {
        text: gateText(gate, lines),
      });
    }
    for (const mapped of mapGate(gate, lines.length)) {
      if (cancel(gates.at(-1), mapped)) gates.pop();
      else gates.push(mapped);
    }
    if (gates.length > LIMITS.gates) throw new InputError(`the result is ${overLimit('gates')}`);
  });
  return { ...circuit, lines, gates };
}
