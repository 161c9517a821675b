// What each kind of fault does to the gate list. Faults that lose information take extra lines.
import { needsControl } from '../../circuit/gate-table.js';
import { control, linesOf, toffoli, type Gate } from '../../circuit/gate.js';
import { lowerToToffolis } from '../../formats/decompose.js';
import type { Fault } from './fault.js';

/** `removed` gates from the fault's gate on give way to `added`. */
export interface Splice {
  readonly removed: number;
  readonly added: readonly Gate[];
}

/** `addLine` appends a line with a constant input and a garbage output, and returns its index. */
export type Rewrite = (gate: Gate, fault: Fault, addLine: (constant: 0 | 1) => number) => Splice;

function withControls(gate: Gate, controls: Gate['controls']): Splice {
  const changed = { ...gate, controls };
  return {
    removed: 1,
    added: controls.length === 0 && needsControl(gate) ? lowerToToffolis(changed) : [changed],
  };
}

const swap = (a: number, b: number): Gate => ({ kind: 'fredkin', controls: [], targets: [a, b] });

export const removeGate: Rewrite = () => ({ removed: 1, added: [] });

export const removeRun: Rewrite = (_, { gate, detail: last }) => ({ removed: last - gate + 1, added: [] });

export const repeatGate: Rewrite = (gate, { detail: copies }) => ({
  removed: 1,
  added: new Array<Gate>(copies).fill(gate),
});

export const removeControls: Rewrite = (gate, { lines }) =>
  withControls(
    gate,
    gate.controls.filter(({ line }) => !lines.includes(line)),
  );

export const addControl: Rewrite = (gate, { lines: [line] }) =>
  withControls(gate, [...gate.controls, control(line)]);

export const flipControls: Rewrite = (gate, { lines }) =>
  withControls(
    gate,
    gate.controls.map(({ line, positive }) => control(line, positive !== lines.includes(line))),
  );

export const corruptCell: Rewrite = (gate, { lines: ones }, addLine) => {
  const lines = linesOf(gate);
  const flag = addLine(0);
  const pattern = lines.map((line) => control(line, ones.includes(line)));
  return {
    removed: 1,
    added: [toffoli(pattern, flag), gate, toffoli([control(flag)], lines[lines.length - 1])],
  };
};

export const stickWire: Rewrite = (_, { lines: [line], detail: stuck }, addLine) => ({
  removed: 0,
  added: [swap(line, addLine(stuck ? 1 : 0))],
});

export const invertWire: Rewrite = (_, { lines: [line] }) => ({ removed: 0, added: [toffoli([], line)] });

export const bridgeWires: Rewrite = (_, { lines, detail: winner }, addLine) => {
  const noWinner = lines.map((line) => control(line, !winner));
  const results = lines.map(() => addLine(winner ? 1 : 0));
  return {
    removed: 0,
    added: [
      ...results.map((result) => toffoli(noWinner, result)),
      ...lines.map((line, i) => swap(line, results[i])),
    ],
  };
};
