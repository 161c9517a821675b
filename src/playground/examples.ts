import { BLANK, type Job, type OptionValues, type TextFile, type Workspace } from './workspace.js';

/** The files of examples/ by name. The build puts them here. */
declare const EXAMPLE_FILES: Readonly<Record<string, string>>;

interface Example {
  readonly title: string;
  /** What to see in it, and what to try. */
  readonly story: string;
  readonly job: Job;
  readonly circuit: string;
  readonly golden?: string;
  readonly formula?: string;
  readonly options?: OptionValues;
}

/** The page opens on the first. */
export const EXAMPLES: readonly Example[] = [
  {
    title: 'An adder with a mistake',
    story:
      'One gate of this full adder is wrong. Step through the input that shows it, then find a fix and apply it.',
    job: 'check',
    circuit: 'adder-faulty.real',
    golden: 'adder.real',
  },
  {
    title: 'A V/V+ mapping',
    story: 'The full adder from CNOT, V and V+ gates. Turn the v+2 into v2, and check again.',
    job: 'check',
    circuit: 'adder-mapped.real',
    golden: 'adder.real',
  },
  {
    title: 'Toffoli from Clifford+T',
    story: 'OpenQASM against RevLib, in exact arithmetic. Turn a tdg into t, and check again.',
    job: 'check',
    circuit: 'toffoli-clifford-t.qasm',
    golden: 'toffoli.real',
  },
  {
    title: 'A relative phase',
    story: 'The same truth table, but not the same gate. Set --ignore-phase under Options, and check again.',
    job: 'check',
    circuit: 'toffoli-relative-phase.qasm',
    golden: 'toffoli.real',
  },
  {
    title: 'A modular adder and its formula',
    story:
      'No golden circuit is needed. Under Options, clear --constants to see why the ancilla must start at 0.',
    job: 'check',
    circuit: 'modular-adder.qasm',
    formula: 'b = (a + b) % 3\n',
    options: { assume: 'a < 3 && b < 3', constants: 'w=0' },
  },
  {
    title: 'Two errors, against a PLA',
    story: 'No single edit repairs this adder, so Options allows two.',
    job: 'debug',
    circuit: 'adder-two-errors.real',
    golden: 'full-adder.pla',
    options: { 'max-errors': '2' },
  },
  {
    title: 'Redundant gates',
    story: 'Each step of the pruning is proved. Apply it, and check the result against the plain adder.',
    job: 'prune',
    circuit: 'adder-redundant.real',
    golden: 'adder.real',
  },
  {
    title: 'A smallest test set',
    story: 'Tests for missing gates and missing controls. Options has more fault models.',
    job: 'atpg',
    circuit: 'adder.real',
    options: { minimal: 'on' },
  },
];

export function workspaceOf({ job, circuit, golden, formula, options = {} }: Example): Workspace {
  const file = (name: string): TextFile => ({ name, text: EXAMPLE_FILES[name] });
  return {
    circuit: file(circuit),
    golden: golden ? file(golden) : BLANK.golden,
    formula: { ...BLANK.formula, text: formula ?? '' },
    against: formula ? 'formula' : 'golden',
    options,
    job,
  };
}
