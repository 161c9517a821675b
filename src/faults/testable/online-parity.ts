import type { Circuit } from '../../circuit/circuit.js';
import { control, toffoli } from '../../circuit/gate.js';
import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { lowerToToffolis } from '../../formats/decompose.js';
import { BLOCK_PATTERNS, countOnes, ROW_WORDS } from '../../simulate/block.js';
import { requireClassical } from '../gate-errors.js';
import { Responder } from '../diagnosis/responder.js';
import { NO_LINES, type Fault } from '../models/fault.js';
import { someInputs } from '../some-inputs.js';
import { subjectOf, type Subject } from '../subject.js';
import { bitFlips, coverageOfSample, sampler } from './measure.js';
import { withZeroLines, type Scheme, type SchemeCoverage } from './scheme.js';

/** Faults × controls for one kind of fault, since each is carried to the parity line: under a second. */
const MAX_WORK = 4e8;
/** Setting up a line for a fault costs as much as this many controls. */
const LINE_COST = 100;

/** Whether a fault raises the last line on each of a block of inputs, which may be all that there are. */
function alarmOf(subject: Subject, budget: Budget): (fault: Fault) => boolean {
  const patterns = someInputs(subject, BLOCK_PATTERNS, new Random());
  const responder = new Responder(subject, budget);
  responder.blocks(patterns).next();
  const parityRow = (subject.steps.lines - 1) * ROW_WORDS;
  const alarms = (fault?: Fault): number => {
    const raised = responder.respond(fault).values.subarray(parityRow, parityRow + responder.words);
    return raised.reduce((count, word) => count + countOnes(word), 0);
  };
  if (alarms() > 0) throw new Error('the parity line rises without a fault');
  return (fault) => alarms(fault) === patterns.length;
}

/** @param twins The gates that repeat the one before them on the parity line. */
function measure(circuit: Circuit, twins: ReadonlySet<number>, budget: Budget): SchemeCoverage[] {
  const { gates } = circuit;
  const parity = circuit.lines.length - 1;
  const subject = subjectOf(circuit);
  const raisesAlarm = alarmOf(subject, budget);
  const most = MAX_WORK / (subject.steps.controls.length + LINE_COST * subject.steps.lines);
  const guarded = (level: number, line: number): boolean =>
    line === parity ||
    (level > line &&
      level <= gates.length - parity + line &&
      !(twins.has(level) && gates[level].controls.some((read) => read.line === line)));
  const inside = bitFlips(circuit, guarded, most, budget);
  const outside = bitFlips(circuit, (level, line) => !guarded(level, line), most, budget);
  const faults = [...twins]
    .filter(sampler(twins.size, most))
    .map((twin): Fault => ({ model: 'mmgf', gate: twin - 1, lines: NO_LINES, detail: twin }));
  const pairs = { faults, total: twins.size };
  return [
    coverageOfSample(['bit-flip', 'bit flips on guarded wires'], inside, raisesAlarm),
    coverageOfSample(['bit-flip', 'bit flips on other wires'], outside, raisesAlarm),
    coverageOfSample(['mmgf', 'gates missing with their twins'], pairs, raisesAlarm),
  ];
}

/**
 * Nayeem and Rice: a line takes the parity of the inputs, follows every change that a gate makes, and
 * takes the parity of the outputs. It ends at 0 unless a bit changed that no gate changed.
 */
export const onlineParity: Scheme = (original) => {
  requireClassical(original, 'online-parity');
  const parity = original.lines.length;
  const sum = original.lines.map((_, line) => toffoli([control(line)], parity));
  const gates = [...sum];
  const twins = new Set<number>();
  let oddNots = false;
  // A Fredkin gate keeps the parity by itself.
  for (const gate of original.gates.flatMap((whole) =>
    whole.kind === 'fredkin' ? whole : lowerToToffolis(whole),
  )) {
    gates.push(gate);
    if (gate.kind === 'fredkin') continue;
    if (gate.controls.length === 0) oddNots = !oddNots;
    else twins.add(gates.push(toffoli(gate.controls, parity)) - 1);
  }
  if (oddNots) gates.push(toffoli([], parity));
  const lines = withZeroLines(original, ['parity'], false);
  const circuit = { ...original, lines, gates: gates.concat(sum) };
  return {
    circuit,
    // It ends at 0 by construction. As one sum over every gate, that is beyond `check` on wide circuits.
    unproved: [parity],
    tests: [],
    usage: `start ${lines[parity].name} at 0; on any input it ends at 1 if one guarded bit was inverted`,
    notCaught: [
      "a bit inverted before its line's first CNOT to the parity line, or after its last",
      'a control inverted between a gate and its twin on the parity line, when that changes the firing',
      'two inverted bits, which cancel',
      'a gate that is missing, or has wrong controls, together with its twin',
    ],
    measure: (budget) => measure(circuit, twins, budget),
  };
};
