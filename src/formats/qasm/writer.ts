import type { Circuit, Line, Measurement } from '../../circuit/circuit.js';
import { eventsOf } from '../../circuit/dynamic.js';
import { GATES } from '../../circuit/gate-table.js';
import type { Control, Gate } from '../../circuit/gate.js';
import { lowerToToffolis } from '../decompose.js';
import { inertComments, interfaceComments } from '../interface-comments.js';
import { withSafeNames } from '../line-names.js';
import type { ParseOptions, Poll } from '../parse-options.js';
import { TextBuilder } from '../text-builder.js';
import { Declarations } from './declarations.js';
import { writeBody } from './event-writer.js';
import { LAYOUT_COMMENT } from './layout.js';
import { OWN_GATES } from './library.js';
import { Qasm2Gates } from './qasm2-gates.js';
import { GateStatements } from './gate-statements.js';
import { toRouted } from './routing.js';

type Warn = ParseOptions['warn'];

/** For each gate of `stdgates.inc`, the most controls that a name such as `ccx` gives it. */
const NAMED_CONTROLS: Readonly<Record<string, number>> = {
  x: 2,
  y: 1,
  z: 1,
  h: 1,
  p: 1,
  rx: 1,
  ry: 1,
  rz: 1,
  swap: 1,
};

/** `ctrl(2) @ negctrl @ ` for two positive controls and a negative one. */
function modifiers(controls: readonly Control[]): string {
  let text = '';
  for (let from = 0, to = 0; from < controls.length; from = to) {
    while (controls[to]?.positive === controls[from].positive) to++;
    text += `${controls[from].positive ? 'ctrl' : 'negctrl'}${to - from > 1 ? `(${to - from})` : ''} @ `;
  }
  return text;
}

function writeQasm3Gate(gate: Gate, out: GateStatements): void {
  const { kind, controls, targets, angles = [] } = gate;
  const lines = controls.map(({ line }) => line).concat(targets);
  const { qasm: name } = GATES[kind].names;
  if (name === undefined) {
    const own = controls.at(-1)?.positive && OWN_GATES.find((candidate) => candidate.kind === kind);
    if (own) out.addOwn(own, lines, modifiers(controls.slice(0, -1)));
    else for (const step of lowerToToffolis(gate)) writeQasm3Gate(step, out);
  } else if (kind === 'u') {
    // Tools disagree on the phase of `U`, but on none of `cu`, `p` and `ry`.
    const [theta, phi, lambda, gamma] = angles;
    if (controls.length === 0) out.add('U', lines, [theta, phi, lambda]);
    else if (controls.at(-1)?.positive) out.add(`${modifiers(controls.slice(0, -1))}cu`, lines, angles);
    else {
      for (const [step, angle] of [
        ['p', lambda],
        ['ry', theta],
        ['p', phi],
      ] as const) {
        if (angle !== 0) out.add(modifiers(controls) + step, lines, [angle]);
      }
      if (gamma !== 0) out.add(`${modifiers(controls)}gphase`, lines.slice(0, -1), [gamma]);
    }
  } else if (controls.length <= (NAMED_CONTROLS[name] ?? -1) && controls.every(({ positive }) => positive)) {
    out.add('c'.repeat(controls.length) + name, lines, angles);
  } else out.add(modifiers(controls) + (name === 'sxdg' ? 'inv @ sx' : name), lines, angles);
}

function declaresMore(lines: readonly Line[], names: readonly string[]): boolean {
  return lines.some(
    ({ name, input, output, constant, garbage }, i) =>
      name !== names[i] || (input ?? output ?? constant) !== undefined || garbage,
  );
}

/** OpenQASM 2 stores every result. One that the circuit does not store gets a bit that nothing else writes. */
function withEveryResultStored(circuit: Circuit, warn?: Warn): Circuit {
  const { measurements, registers = [], dynamic } = circuit;
  const bits = eventsOf(circuit).flatMap((each) => (each.kind === 'measure' ? [each.bit] : []));
  if (bits.every((bit) => bit)) return circuit;
  const taken = new Set([...registers.map(({ name }) => name), ...bits.map((bit) => bit?.register)]);
  let [register, index] = ['unstored', 0];
  while (taken.has(register)) register += '_';
  warn?.(`OpenQASM 2 stores every measurement, so those without a bit go into '${register}'`);
  const stored = <Kind extends Measurement>(each: Kind): Kind => ({
    ...each,
    bit: each.bit ?? { register, index: index++ },
  });
  if (!dynamic) return { ...circuit, measurements: measurements?.map(stored) };
  const events = dynamic.events.map((each) => (each.kind === 'measure' ? stored(each) : each));
  return { ...circuit, dynamic: { ...dynamic, events } };
}

/** A circuit as OpenQASM. Its layout, and names, labels, constants, garbage and buses go into comments. */
export function formatQasm(given: Circuit, version: 2 | 3, poll?: Poll, warn?: Warn): string {
  const circuit = version === 2 ? withEveryResultStored(given, warn) : given;
  const { comments, lines, resets, gates, events } = toRouted(circuit);
  const defined = OWN_GATES.filter(({ kind }) => gates.some((gate) => gate.kind === kind)).map(
    ({ name }) => name,
  );
  const declarations = new Declarations(circuit, version, defined);
  const { qubits } = declarations;
  for (const [from, to] of declarations.renamed)
    warn?.(
      `OpenQASM ${version} does not allow a register called '${from}' here, so it is written as '${to}'`,
    );
  const statements = new GateStatements(qubits, poll);
  for (const qubit of resets) statements.text.add(`reset ${qubits[qubit]};`);
  const qasm2 = new Qasm2Gates(statements, lines.length);
  writeBody({ gates, events, file: circuit.dynamic?.file }, version, declarations, statements, (gate) =>
    version === 2 ? qasm2.write(gate) : writeQasm3Gate(gate, statements),
  );
  const head = new TextBuilder();
  head.addComments([...inertComments(circuit.comments, LAYOUT_COMMENT), ...comments], '//');
  if (circuit.buses?.length || declaresMore(lines, declarations.lineNames))
    head.addComments(interfaceComments({ ...circuit, lines: withSafeNames(lines) }), '//');
  head.addAll([`OPENQASM ${version}.0;`, `include "${version === 2 ? 'qelib1' : 'stdgates'}.inc";`]);
  head.addAll([...statements.ownGates].map(({ name, definition }) => `gate ${name} ${definition}`));
  head.addAll(declarations.statements);
  return head.finish() + statements.text.finish();
}
