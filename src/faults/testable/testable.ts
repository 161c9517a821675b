import { measure, type Circuit, type CircuitSize, type Line } from '../../circuit/circuit.js';
import { InputError } from '../../base/input-error.js';
import { requireWellFormed } from '../../circuit/well-formed.js';
import { Budget } from '../../base/budget.js';
import { redeclared } from '../../problem/redeclared.js';
import { checkWithin } from '../proof.js';
import { subjectOf } from '../subject.js';
import { controlFlip } from './control-flip.js';
import { oneVector } from './one-vector.js';
import { onlineParity } from './online-parity.js';
import { referenceGates, roundTrip } from './round-trip.js';
import type { Rebuilt, Scheme, SchemeCoverage, SchemeName, TestableOptions } from './scheme.js';

/** A circuit that was made easy to test. */
export interface Testable {
  readonly scheme: SchemeName;
  /** The original's lines come first. Added lines are constants 0, which is normal mode. */
  readonly circuit: Circuit;
  readonly addedLines: readonly string[];
  readonly before: CircuitSize;
  readonly after: CircuitSize;
  /** The engine of `check` that proved the function kept in normal mode, garbage included. */
  readonly provedBy: string;
  /** How to use and test the circuit, in a sentence. */
  readonly usage: string;
  /** Patterns over all lines of the new circuit. None for `online-parity`, which checks every input. */
  readonly tests: readonly string[];
  /** The faults that the scheme promises to catch. */
  readonly coverage: SchemeCoverage;
  /** Some that it makes no promise for. */
  readonly otherCoverage: readonly SchemeCoverage[];
  readonly notCaught: readonly string[];
  /** With a `reference`: an input of the original on which the round trip fails, or null if none does. */
  readonly referenceDiffers?: string | null;
}

type Extra = 'freeConstants' | 'probes' | 'reference';

const SCHEMES: Readonly<Record<SchemeName, { rebuild: Scheme; takes: readonly Extra[] }>> = {
  'one-vector': { rebuild: oneVector, takes: ['freeConstants'] },
  'control-flip': { rebuild: controlFlip, takes: ['freeConstants', 'probes'] },
  'online-parity': { rebuild: onlineParity, takes: [] },
  'round-trip': { rebuild: roundTrip, takes: ['reference'] },
};

export const SCHEME_NAMES = Object.keys(SCHEMES) as readonly SchemeName[];

const FLAGS: Readonly<Record<Extra, string>> = {
  freeConstants: '--free-constants',
  probes: '--probes',
  reference: '--reference',
};

function schemeOf(options: TestableOptions): Scheme {
  const { scheme } = options;
  if (!SCHEME_NAMES.includes(scheme))
    throw new InputError(`unknown scheme '${scheme}'; the schemes are ${SCHEME_NAMES.join(', ')}`);
  const { rebuild, takes } = SCHEMES[scheme];
  const stray = (Object.keys(FLAGS) as Extra[]).find((extra) => options[extra] && !takes.includes(extra));
  if (stray) throw new InputError(`the ${scheme} scheme does not take ${FLAGS[stray]}`);
  return rebuild;
}

/** Lines of which every output counts, garbage too, except for `unproved`. */
function compared(lines: readonly Line[], unproved: readonly number[] = []): Line[] {
  const ignored = new Set(unproved);
  return lines.map(({ name, constant }, line) => ({ name, constant, garbage: ignored.has(line) }));
}

/** The original leaves the added lines idle, so this also proves that the compared ones return to 0. */
async function proveKept(original: Circuit, { circuit, unproved }: Rebuilt, budget: Budget): Promise<string> {
  const lines = compared(circuit.lines, unproved);
  // A line that records the inputs takes away their coherence, so with one only the function is kept.
  const options = { compare: unproved?.length ? 'function' : 'state' } as const;
  const result = await checkWithin(
    budget,
    { lines, gates: original.gates },
    { lines, gates: circuit.gates },
    options,
  );
  if (result.verdict !== 'equivalent') throw new Error('the testable circuit computes another function');
  return result.engine;
}

async function differenceFrom(reference: Circuit, original: Circuit, budget: Budget): Promise<string | null> {
  const lines = compared(original.lines);
  const trusted = { lines, gates: referenceGates(original, reference) };
  const result = await checkWithin(budget, { lines, gates: original.gates }, trusted, { ignorePhase: true });
  if (result.verdict === 'equivalent') return null;
  if (result.counterexample) return result.counterexample.input;
  throw new InputError('the circuit and the reference differ, in states too large to show');
}

/**
 * Rebuilds a circuit so that it is easy to test, proves that normal mode keeps its function, and
 * measures the coverage by fault simulation.
 * @throws InputError if the scheme does not fit the circuit.
 */
export async function makeTestable(original: Circuit, options: TestableOptions): Promise<Testable> {
  requireWellFormed({ circuit: original, reference: options.reference });
  const declared = redeclared(original, options);
  const { scheme, reference, onProgress } = options;
  const budget = new Budget(options);
  const rebuild = schemeOf(options);
  // Both refuse gates that no fault model covers.
  subjectOf(declared);
  if (reference) subjectOf(reference);
  const rebuilt = rebuild(declared, options);
  const { circuit, usage, tests, notCaught } = rebuilt;
  await budget.breathe();
  onProgress?.({ stage: 'proving that the function is kept' });
  const provedBy = await proveKept(declared, rebuilt, budget);
  await budget.breathe();
  onProgress?.({ stage: 'simulating faults' });
  const [coverage, ...otherCoverage] = rebuilt.measure(budget);
  if (coverage.detected !== coverage.simulated) throw new Error(`${scheme} misses a fault that it promises`);
  return {
    scheme,
    circuit: { ...circuit, comments: [...(declared.comments ?? []), `Testable (${scheme}): ${usage}`] },
    addedLines: circuit.lines.slice(declared.lines.length).map(({ name }) => name),
    before: measure(declared),
    after: measure(circuit),
    provedBy,
    usage,
    tests,
    coverage,
    otherCoverage,
    notCaught,
    ...(reference && { referenceDiffers: await differenceFrom(reference, declared, budget) }),
  };
}
