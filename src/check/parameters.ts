// Circuits with free parameters are checked at arbitrary values, which finds a difference if there is one, and then
// proved for all values by Pauli rotations whose angles are linear forms.
import { BudgetExceeded, type Budget } from '../base/budget.js';
import { Random } from '../base/random.js';
import { counted } from '../base/wording.js';
import type { AnyDesign } from '../circuit/boolean-function.js';
import { GATES } from '../circuit/gate-table.js';
import type { Gate } from '../circuit/gate.js';
import { boundGate, hasParameters, parametersOf, type ParameterValues } from '../circuit/parameters.js';
import { angleOf } from '../encode/pauli/angle.js';
import type { EulerAngles } from '../encode/pauli/from-steps.js';
import { GRID, OPERATOR_TOLERANCE } from '../numbers/tolerances.js';
import type { Unitary } from '../numbers/unitary.js';
import { sidesOf } from '../problem/comparison.js';
import { onAllLines, withSeenStepsOnly } from '../problem/direct.js';
import { isSide, type Problem } from '../problem/problem.js';
import type { Verdict } from './comparisons.js';
import { byLinearForms } from './engines/pauli/engine.js';
import { SharedWork, unknown, type EngineContext, type Outcome } from './outcome.js';
import { solve } from './portfolio/policy.js';

/** Short values read better, but two forms may meet on them by chance. */
const DECIMALS = [3, 6, 9, 12, 15];
const ANGLES = ['theta', 'phi', 'lambda', 'gamma'] as const;
const UNPROVED = 'the sides agree at the values that were tried, but that is not proved for all values';

/** Two designs at some values of their parameters. */
export interface Instance {
  readonly designs: readonly [AnyDesign, AnyDesign | undefined];
  readonly values: ParameterValues;
  readonly notes: readonly string[];
  /**
   * What each unitary of the bound gates stands for: its linear forms, or null for itself. Absent if one stands for
   * two things at these values.
   */
  readonly meanings?: ReadonlyMap<string, EulerAngles | null>;
}

const isOnGrid = (angle: number): boolean => Number.isInteger(angle * GRID);
const keyOf = (unitary: Unitary): string => ANGLES.map((name) => unitary[name]).join(' ');

/** For a gate with angles, which is one step. */
function unitaryOf(gate: Gate, angles = gate.angles): Unitary {
  let found: Unitary | undefined;
  GATES[gate.kind].lower({ ...gate, angles }, (_, __, operation) => (found = operation as Unitary));
  return found as Unitary;
}

function formsOf(gate: Gate, indexes: ReadonlyMap<string, number>): EulerAngles {
  const [constant, origin] = [unitaryOf(gate), unitaryOf(gate, [0, 0, 0, 0])];
  const terms = (gate.terms ?? []).map(({ parameter, factors }) => ({
    index: indexes.get(parameter) as number,
    moved: unitaryOf(gate, factors),
  }));
  const [theta, phi, lambda, gamma] = ANGLES.map((name) =>
    angleOf(
      constant[name],
      terms.map(({ index, moved }) => [index, moved[name] - origin[name]]),
    ),
  );
  return { theta, phi, lambda, gamma };
}

const textOf = (forms: EulerAngles | null): string =>
  forms
    ? ANGLES.map((name) => `${forms[name].fixed} ${[...(forms[name].terms ?? [])].sort().join()}`).join(';')
    : '';

function meaningsOf(gates: readonly Gate[], values: ParameterValues): Instance['meanings'] {
  const indexes = new Map([...values.keys()].map((name, index) => [name, index]));
  const meanings = new Map<string, EulerAngles | null>();
  for (const gate of gates.filter(({ angles }) => angles)) {
    const unitary = unitaryOf(boundGate(gate, values));
    const forms = gate.terms ? formsOf(gate, indexes) : null;
    const known = meanings.get(keyOf(unitary));
    // A value that looks special would be simplified as if it were a constant.
    const isSpecial = forms && ANGLES.some((name) => forms[name].terms && isOnGrid(unitary[name]));
    if (isSpecial || (known !== undefined && textOf(known) !== textOf(forms))) return undefined;
    meanings.set(keyOf(unitary), forms);
  }
  return meanings;
}

/** Parameters pair by name. The values are the same in every run. */
export function instanceOf(
  designs: readonly [AnyDesign, AnyDesign | undefined],
  names: readonly string[] = ['A', 'B'],
): Instance {
  const parameters = parametersOf(designs);
  const gates = designs.flatMap((design) =>
    design && 'gates' in design ? (design.gates as readonly Gate[]) : [],
  );
  const random = new Random();
  let [values, meanings]: [ParameterValues, Instance['meanings']] = [new Map(), undefined];
  for (const decimals of DECIMALS) {
    // Far from 0 and from π, where a missing gate would hardly show.
    values = new Map(
      parameters.map((name) => [name, Number((0.3 + 2.5 * random.fraction()).toFixed(decimals))]),
    );
    if ((meanings = meaningsOf(gates, values))) break;
  }
  const [a, b] = designs.map((design) =>
    hasParameters(design)
      ? { ...design, gates: design.gates.map((gate) => boundGate(gate, values)) }
      : design,
  );
  const notes = designs.flatMap((design, side) => {
    const own = new Set(parametersOf([design]));
    const lacking = parameters.filter((name) => !own.has(name));
    if (!design || lacking.length === 0) return [];
    const others = lacking.length > 1 ? ` and ${counted(lacking.length - 1, 'other parameter')}` : '';
    return [`parameters pair by name, and ${names[side]} does not use '${lacking[0]}'${others}`];
  });
  return { designs: [a as AnyDesign, b], values, notes, meanings };
}

/** For the answer's notes. */
export function notesOn({ values, notes }: Instance, verdict: Verdict['verdict']): string[] {
  const proved = `this holds for all values of ${counted(values.size, 'free parameter')}`;
  return verdict === 'equivalent' ? [...notes, proved] : [...notes];
}

async function prove(problem: Problem, { meanings }: Instance, budget: Budget): Promise<Outcome | undefined> {
  if (!meanings || !isSide(problem.b)) return undefined;
  // A unitary that was made from a bound one would pass for a constant.
  const isKnown = (unitary: Unitary): boolean =>
    meanings.has(keyOf(unitary)) || ANGLES.every((name) => isOnGrid(unitary[name]));
  if (!sidesOf(problem).every(({ steps }) => steps.unitaries.every(isKnown))) return undefined;
  const { guardsGarbage, comparison } = problem;
  const seen = guardsGarbage ? problem : withSeenStepsOnly(problem);
  for (const sides of new Set([problem, seen])) {
    const whole = onAllLines(sides);
    const direct = comparison === 'function' && !guardsGarbage ? { ...whole, comparison } : whole;
    const context: EngineContext = {
      budget,
      log: () => undefined,
      progress: () => undefined,
      shared: new SharedWork(direct),
      solve: (part, scope, limit = budget) => solve(part, scope, { budget: limit }),
    };
    const outcome = await byLinearForms(
      direct,
      context,
      (unitary) => meanings.get(keyOf(unitary)) ?? undefined,
    );
    if (outcome.verdict === 'equivalent') return outcome;
  }
  return undefined;
}

/** The verdict for all values of the parameters, from the one for an instance. */
export async function forAllValues(
  problem: Problem,
  verdict: Verdict,
  instance: Instance,
  budget: Budget,
): Promise<Verdict> {
  if (verdict.verdict !== 'equivalent') return verdict;
  const { comparison } = verdict;
  const open = { engine: 'pauli', comparison };
  let proof: Outcome | undefined;
  try {
    proof = await prove(problem, instance, budget);
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    return { ...unknown(error.message, error.resource), ...open };
  }
  if (proof?.verdict !== 'equivalent') return { ...unknown(UNPROVED), ...open };
  const exact = proof.exact && !problem.rounded;
  if (problem.tolerance === undefined) return { verdict: 'equivalent', exact, ...open };
  const distanceBound = exact ? 0 : OPERATOR_TOLERANCE;
  if (distanceBound > problem.tolerance) return { ...unknown(UNPROVED, 'precision'), ...open };
  return { verdict: 'equivalent', exact, distanceBound, ...open };
}
