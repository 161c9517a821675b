import type { Circuit } from '../circuit/circuit.js';
import type {
  Diagnosis,
  DiagnosisTree,
  DiagnosticSet,
  FaultGroup,
  NextInput,
  Residue,
  TestFormula,
} from '../faults/diagnosis/index.js';
import { faultPlace, parseFault } from '../faults/models/fault-names.js';
import type { FaultModel } from '../faults/models/fault.js';
import { counted, grouped } from '../base/wording.js';
import { faultLines, firstFew } from './fault-options.js';
import { columns } from './text.js';

/** A text lists this many classes, and this many faults of each; `--json` has the rest. */
const MAX_CLASSES = 10;
const MAX_MEMBERS = 10;

const placeOf = (circuit: Circuit, name: string): string => faultPlace(circuit, parseFault(circuit, name));

function classLines(circuit: Circuit, classes: readonly FaultGroup[]): string[] {
  const rows = classes.slice(0, MAX_CLASSES).flatMap(({ faults, faultFree }, index) => {
    const members = faults.slice(0, MAX_MEMBERS).map((name) => [name, placeOf(circuit, name)]);
    if (faultFree) members.unshift(['no fault', faults.length > 0 ? 'or one that no input detects:' : '']);
    if (faults.length > MAX_MEMBERS) members.push([`and ${grouped(faults.length - MAX_MEMBERS)} more`]);
    return members.map((row, i) => (classes.length > 1 ? [i === 0 ? `${index + 1}.` : '', ...row] : row));
  });
  const more = classes.length - MAX_CLASSES;
  return [...columns(rows), ...(more > 0 ? [`and ${counted(more, 'more class', 'more classes')}`] : [])].map(
    (line) => `  ${line}`,
  );
}

function candidateHeading({ count, faultFree, complete, candidates }: Diagnosis, classes: number): string {
  const fit = `${counted(count, 'fault')} ${count === 1n ? 'explains' : 'explain'} every response`;
  const among = counted(classes, 'class', 'classes');
  if (!complete) return `${fit}; ${grouped(candidates.length)} of them fall into ${among}:`;
  if (classes > 1) return `${fit}${faultFree ? ' too' : ''}; ${among} remain:`;
  if (faultFree) return count > 0n ? 'Every testable fault is ruled out:' : 'Every fault is ruled out.';
  return count > 1n ? `${fit}, and no input can tell them apart:` : `${fit}:`;
}

function applyLine({ input, outcomes }: NextInput, left: string): string {
  return `Apply ${input} next: ${outcomes} possible responses, which leave at most ${left}.`;
}

function nextLines({ next, classes, stopped, pairs }: Diagnosis): string[] {
  if (pairs?.next) return [];
  if (next) return [applyLine(next, counted(next.worstCase, 'class', 'classes'))];
  if (stopped) return [`Out of ${stopped} before the ${classes ? 'next input was' : 'classes were'} known.`];
  return classes && classes.length > 1 ? ['No new input tells them apart: their outputs are random.'] : [];
}

function pairLines(circuit: Circuit, { pairs, count, stopped }: Diagnosis): string[] {
  if (!pairs) return [];
  const { candidates, complete, next } = pairs;
  const rest = stopped ? `Out of ${stopped}` : 'Not all pairs were tried';
  const shortfall = complete ? [] : [`${rest}: more pairs may fit.`];
  if (candidates.length === 0)
    return complete
      ? [count > 0n ? 'No pair of other faults does.' : 'No pair of faults does either.']
      : shortfall;
  const rows = candidates.slice(0, MAX_CLASSES).flatMap(([first, second], k) => [
    [`  ${k + 1}.`, first, placeOf(circuit, first)],
    ['', second, placeOf(circuit, second)],
  ]);
  const more = candidates.length - MAX_CLASSES;
  return [
    `${counted(candidates.length, 'pair')} of ${count > 0n ? 'other ' : ''}faults ${candidates.length === 1 ? 'explains' : 'explain'} every response:`,
    ...columns(rows),
    ...(more > 0 ? [`  and ${counted(more, 'more pair')}`] : []),
    ...shortfall,
    ...(next ? [applyLine(next, counted(next.worstCase, 'explanation'))] : []),
  ];
}

export function describeDiagnosis(
  circuit: Circuit,
  diagnosis: Diagnosis,
  models: readonly FaultModel[],
): string[] {
  const { pairs, faultFree, count } = diagnosis;
  const singles = singleLines(circuit, diagnosis, models);
  if (faultFree) return singles;
  if (count > 0n) return [...singles, ...pairLines(circuit, diagnosis)];
  const hint = pairs ? [] : ['--max-faults 2 looks for pairs of faults.'];
  return [
    ...singles,
    ...pairLines(circuit, diagnosis),
    ...(pairs?.candidates.length ? [] : nearestLines(circuit, diagnosis)),
    ...hint,
  ];
}

function nearestLines(circuit: Circuit, { nearest }: Diagnosis): string[] {
  const rows = nearest.map(({ fault, unexplained, wrongBits }) => [
    `  ${fault}`,
    `${counted(unexplained, 'response')}, ${counted(wrongBits, 'bit')}`,
    placeOf(circuit, fault),
  ]);
  return rows.length > 0 ? ['The nearest, with what each leaves unexplained:', ...columns(rows)] : [];
}

function singleLines(circuit: Circuit, diagnosis: Diagnosis, models: readonly FaultModel[]): string[] {
  const { responses, failing, faultFree, count, classes } = diagnosis;
  const all = counted(responses, 'response');
  const verdict = faultFree
    ? `The device behaves as fault-free in ${all}.`
    : `The device is faulty: ${grouped(failing)} of ${all} ${failing === 1 ? 'is' : 'are'} wrong.`;
  if (!faultFree && count === 0n)
    return [verdict, `No single fault of ${models.join(', ')} explains them all.`];
  if (!classes)
    return [
      verdict,
      ...faultLines('Candidates:', circuit, diagnosis.candidates, count),
      ...nextLines(diagnosis),
    ];
  const listed = count > 0n ? classLines(circuit, classes) : [];
  return [verdict, candidateHeading(diagnosis, classes.length), ...listed, ...nextLines(diagnosis)];
}

export function describeClasses({ classes, equivalent }: DiagnosticSet): string {
  if (classes === null) return 'The faults were not compared, so these tests may not tell them apart.';
  const shared = `; ${grouped(equivalent.length)} of them ${equivalent.length === 1 ? 'holds' : 'hold'} faults with equal functions`;
  return `The responses tell ${counted(classes, 'class', 'classes')} of faults apart${equivalent.length > 0 ? shared : ''}.`;
}

export function describeTree({ classes, nodes, depth, tests }: DiagnosisTree): string {
  return (
    `A tree of ${counted(nodes.length, 'node')} and ${counted(tests.length, 'input')} ` +
    `tells ${counted(classes, 'class', 'classes')} apart in at most ${counted(depth, 'step')}.`
  );
}

export function describeFormula({ fault, detectingInputs, inputs, formula }: TestFormula): string[] {
  if (detectingInputs === 0n) return [`${fault} is untestable.`];
  const terms = formula.split(' | ');
  return [
    `${fault} is detected by ${grouped(detectingInputs)} of ${counted(inputs, 'input')}:`,
    ...(formula.length <= 100 ? [`  ${formula}`] : terms.map((term, i) => `${i > 0 ? '|' : ' '} ${term}`)),
  ];
}

export function describeResidue({ residues, gates, reason, matching }: Residue): string[] {
  const matched = `inputs matched by ${matching.inputs}, outputs by ${matching.outputs}`;
  if (residues.length === 0) return [`Every residue is 0: the circuit is right (${matched}).`];
  const sums = residues.map(({ output, polynomial, terms }) =>
    terms > 1n ? `${output}: ${polynomial}  (${counted(terms, 'term')})` : `${output}: ${polynomial}`,
  );
  return [
    `The circuit differs by these residues (${matched}):`,
    ...firstFew(sums, sums.length, (shown) => shown),
    ...(gates
      ? [
          `Appending ${counted(gates.length, 'gate')} repairs it, which is proved; the fault itself may be another:`,
          ...firstFew(gates, gates.length, (shown) => shown),
        ]
      : [`Appending gates cannot repair it: ${reason}; try revdd debug.`]),
  ];
}
