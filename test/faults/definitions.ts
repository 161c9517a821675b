// The fault models as docs/faults.md defines them. They share no code with src/faults.
import type { Circuit } from '../../src/circuit/circuit.js';
import type { Gate } from '../../src/circuit/gate.js';
import type { Fault, FaultModel } from '../../src/faults/models/fault.js';

const controlsOf = ({ controls }: Gate) => controls.map(({ line }) => line);
const touchedBy = (gate: Gate) => [...controlsOf(gate), ...gate.targets];
const each = (lines: number[]) => lines.map((line) => [line]);

/** Smallest first, and then in the order of `lines`. */
const subsets = (lines: number[], least: number) =>
  lines
    .reduceRight<number[][]>((sets, line) => [...sets.map((set) => [line, ...set]), ...sets], [[]])
    .filter((set) => set.length >= least)
    .sort((a, b) => a.length - b.length);

function faultsOf({ lines, gates }: Circuit, model: FaultModel): Fault[] {
  const all = [...lines.keys()];
  const idle = (gate: Gate) => all.filter((line) => !touchedBy(gate).includes(line));
  const at = (gate: number, sets: number[][], details = [0]) =>
    sets.flatMap((set) => details.map((detail): Fault => ({ model, gate, lines: set, detail })));
  const onGates = (sets: (gate: Gate) => number[][]) => gates.flatMap((gate, i) => at(i, sets(gate)));
  const levels = [...gates.keys(), gates.length];
  switch (model) {
    case 'smgf':
      return onGates(() => [[]]);
    case 'mmgf':
      return gates.flatMap((_, first) => at(first, [[]], [...gates.keys()].slice(first + 1)));
    case 'rgf':
      return gates.flatMap((_, i) => at(i, [[]], [2]));
    case 'smcf':
      return onGates((gate) => each(controlsOf(gate)));
    case 'sacf':
      return onGates((gate) => each(idle(gate)));
    case 'crosspoint':
      return onGates((gate) => each([...controlsOf(gate), ...idle(gate)]));
    case 'pmgf':
    case 'control-flip':
      return onGates((gate) => subsets(controlsOf(gate), 1));
    case 'cell':
      return onGates((gate) => subsets(touchedBy(gate), 0));
    case 'stuck-at':
      return levels.flatMap((level) => at(level, each(level ? touchedBy(gates[level - 1]) : all), [0, 1]));
    case 'bridging':
      return levels.flatMap((level) => [0, 1].flatMap((winner) => at(level, subsets(all, 2), [winner])));
    case 'bit-flip':
      return levels.flatMap((level) => at(level, each(all)));
  }
}

/** Every fault of some models on a small circuit, one by one. */
export const everyFault = (circuit: Circuit, models: FaultModel[]) =>
  models.flatMap((model) => faultsOf(circuit, model));

/** The circuit with a fault in it. What the fault overwrites moves to new lines, which start at 0. */
export function withFault(circuit: Circuit, { model, gate: index, lines, detail }: Fault): Circuit {
  const gate = circuit.gates[index];
  const width = circuit.lines.length;
  const flip = (target: number, ...when: [line: number, value: boolean][]): Gate => ({
    kind: 'toffoli',
    controls: when.map(([line, positive]) => ({ line, positive })),
    targets: [target],
  });
  const spliced = (removed: number, added: Gate[], extra = 0): Circuit => ({
    lines: [...circuit.lines, ...Array.from({ length: extra }, (_, i) => ({ name: `lost${i}` }))],
    gates: circuit.gates.toSpliced(index, removed, ...added),
  });
  const controlledBy = (controls: Gate['controls']) => spliced(1, [{ ...gate, controls }]);
  const clear = () =>
    lines.flatMap((line, i) => [flip(width + i, [line, true]), flip(line, [width + i, true])]);
  const lose = () => controlledBy(gate.controls.filter(({ line }) => !lines.includes(line)));
  const gain = () => controlledBy([...gate.controls, { line: lines[0], positive: true }]);
  switch (model) {
    case 'smgf':
      return spliced(1, []);
    case 'mmgf':
      return spliced(detail - index + 1, []);
    case 'rgf':
      return spliced(1, Array(detail).fill(gate));
    case 'smcf':
    case 'pmgf':
      return lose();
    case 'sacf':
      return gain();
    case 'crosspoint':
      return controlsOf(gate).includes(lines[0]) ? lose() : gain();
    case 'control-flip':
      return controlledBy(
        gate.controls.map((c) => (lines.includes(c.line) ? { ...c, positive: !c.positive } : c)),
      );
    case 'cell': {
      const pattern = touchedBy(gate).map((line): [number, boolean] => [line, lines.includes(line)]);
      return spliced(1, [flip(width, ...pattern), gate, flip(gate.targets.at(-1)!, [width, true])], 1);
    }
    case 'stuck-at':
      return spliced(0, [...clear(), ...(detail ? [flip(lines[0])] : [])], 1);
    case 'bridging': {
      // AND is 1 where all were 1; OR is 1 unless all were 0.
      const allWere = lines.map((_, i): [number, boolean] => [width + i, !detail]);
      const set = lines.flatMap((line) => [flip(line, ...allWere), ...(detail ? [flip(line)] : [])]);
      return spliced(0, [...clear(), ...set], lines.length);
    }
    case 'bit-flip':
      return spliced(0, [flip(lines[0])]);
  }
}
