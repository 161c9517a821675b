import type { Circuit } from '../../circuit/circuit.js';
import { GATES } from '../../circuit/gate-table.js';
import { control, toffoli, type Gate } from '../../circuit/gate.js';
import { requireClassical } from '../classical.js';
import type { Budget } from '../../dd/budget.js';
import { Random } from '../../dd/random.js';
import { NO_LINES, type Fault } from '../models/fault.js';
import { someInputs } from '../some-inputs.js';
import { subjectOf } from '../subject.js';
import { bitFlips, coverageOnAll, sampler } from './measure.js';
import { withZeroLines, type Scheme, type SchemeCoverage } from './scheme.js';

/** Coverage is measured on this many inputs. */
const INPUTS = 64;
/** Faults × controls for one kind of fault, since each is carried to the parity line: under a second. */
const MAX_WORK = 2e7;

function asToffolis(gate: Gate): Gate[] {
  const steps: Gate[] = [];
  GATES[gate.kind].lower(gate, (controls, target) => steps.push(toffoli(controls, target)));
  return steps;
}

/** @param twins The gates that repeat the one before them on the parity line. */
function measure(circuit: Circuit, twins: ReadonlySet<number>, budget: Budget): SchemeCoverage[] {
  const { gates } = circuit;
  const parity = circuit.lines.length - 1;
  const lines = circuit.lines.map((line, index) => ({ ...line, garbage: index !== parity }));
  const subject = subjectOf({ lines, gates }, { hideGarbage: true });
  const patterns = someInputs(subject, INPUTS, new Random());
  const most = MAX_WORK / subject.steps.controls.length;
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
    coverageOnAll(subject, patterns, ['bit-flip', 'bit flips on guarded wires'], inside, budget),
    coverageOnAll(subject, patterns, ['bit-flip', 'bit flips on other wires'], outside, budget),
    coverageOnAll(subject, patterns, ['mmgf', 'gates missing with their twins'], pairs, budget),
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
    whole.kind === 'fredkin' ? whole : asToffolis(whole),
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
