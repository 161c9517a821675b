import { FALSE, type BddKernel } from '../../bdd/kernel.js';
import type { Circuit } from '../../circuit/circuit.js';
import type { JobOptions } from '../../base/job.js';
import { Budget } from '../../base/budget.js';
import { faultName, parseFault } from '../models/fault-names.js';
import type { Fault } from '../models/fault.js';
import { patternWith, subjectOf, type Subject, type TestMode } from '../subject.js';
import { DetectingSets, EntanglingFault } from '../table/detecting-sets.js';
import { bitRows, fitsInBits } from '../table/rows.js';

/** Options of `testFormula`. */
export interface FormulaOptions extends TestMode, JobOptions {
  /** The most cubes. By default 100. */
  readonly limit?: number;
}

/** All tests of one fault. */
export interface TestFormula {
  readonly fault: string;
  /** 0 if the fault is untestable. */
  readonly detectingInputs: bigint;
  /** The inputs that a tester can apply. */
  readonly inputs: bigint;
  /** Patterns with `-` for a line that may have either value. They may overlap, and none can be widened. */
  readonly cubes: readonly string[];
  /** The same as text, such as `a & !b | c`. It ends in `| …` unless it is complete. */
  readonly formula: string;
  /** Whether the cubes hold every test. */
  readonly complete: boolean;
}

const DEFAULT_LIMIT = 100;

function detectingSet(subject: Subject, sets: DetectingSets, fault: Fault, budget: Budget): number {
  try {
    return sets.of(fault);
  } catch (error) {
    if (!(error instanceof EntanglingFault) || !fitsInBits(subject, 1, budget)) throw error;
  }
  const { store } = bitRows(subject, [fault], budget);
  const { kernel } = sets;
  let set = FALSE;
  for (const cube of store.size > 0 ? store.cubes(0) : []) {
    const literals = new Map<number, number>();
    subject.inputs.forEach((line, input) => cube[line] !== '-' && literals.set(input, Number(cube[line])));
    set = kernel.or(set, kernel.cubeOf(literals));
  }
  return set;
}

/** A path of `part`, without the literals that `whole` does not need. Literals are by variable. */
function primeCube(kernel: BddKernel, part: number, whole: number): Map<number, number> {
  const literals = kernel.path(part);
  for (const [variable, value] of [...literals]) {
    literals.delete(variable);
    if (!kernel.implies(kernel.cubeOf(literals), whole)) literals.set(variable, value);
  }
  return literals;
}

function termOf({ circuit, inputs }: Subject, cube: string): string {
  const read = inputs.filter((line) => cube[line] !== '-');
  return read.map((line) => `${cube[line] === '0' ? '!' : ''}${circuit.lines[line].name}`).join(' & ') || '1';
}

/**
 * Gives every input that detects a fault, as a sum of products taken from the fault's BDD.
 * @throws InputError if the circuit has no such fault.
 */
export function testFormula(circuit: Circuit, name: string, options: FormulaOptions = {}): TestFormula {
  const budget = new Budget(options);
  const subject = subjectOf(circuit, options);
  const fault = parseFault(circuit, name);
  const sets = new DetectingSets(subject, budget);
  const { kernel } = sets;
  const tests = detectingSet(subject, sets, fault, budget);
  const cubes: string[] = [];
  let rest = tests;
  while (rest !== FALSE && cubes.length < (options.limit ?? DEFAULT_LIMIT)) {
    budget.poll();
    const literals = primeCube(kernel, rest, tests);
    cubes.push(patternWith(subject, (input) => literals.get(input) ?? '-'));
    rest = kernel.and(rest, kernel.cubeOf(literals) ^ 1);
    kernel.collectIfDue(() => [tests, rest]);
  }
  const complete = rest === FALSE;
  return {
    fault: faultName(circuit, fault),
    detectingInputs: kernel.count(tests),
    inputs: 1n << BigInt(subject.inputs.length),
    cubes,
    formula: [...cubes.map((cube) => termOf(subject, cube)), ...(complete ? [] : ['…'])].join(' | ') || '0',
    complete,
  };
}
