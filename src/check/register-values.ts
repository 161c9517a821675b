// A counterexample in the numbers of the first side's registers.
import type { AnyDesign } from '../circuit/boolean-function.js';
import { registersOf, type NamedLines } from '../circuit/registers.js';
import { isCircuit } from '../circuit/specification.js';
import { expectedSign } from '../problem/comparison.js';
import type { MatchedPair } from '../problem/matching.js';
import type { ProblemOptions } from '../problem/options.js';
import { declaredAt } from '../problem/ports.js';
import type { Counterexample, Evidence, RegisterDifference, RegisterValues } from './evidence.js';

const decimal = (digits: readonly string[]): string => String(BigInt(`0b${digits.toReversed().join('')}`));
const isDigit = (value: string): boolean => value === '0' || value === '1';

function differences(
  registers: readonly NamedLines[],
  { outputs }: Counterexample,
  { a: side, formula }: MatchedPair,
): RegisterDifference[] {
  const { design } = side;
  // A measured program may have moved a qubit, which keeps the name of the line that it started on.
  const homes = new Map(isCircuit(design) ? design.lines.map(({ name }, line) => [name, line]) : []);
  const outputOn = new Map(
    side.outputs.map(({ name, position }, k) => [homes.get(name) ?? position, k] as const).reverse(),
  );
  const assigned = new Set(formula?.assigned.flatMap(({ lines }) => lines));
  const starts = declaredAt(design, 'inputs');
  const ancillas = new Set(
    [...outputOn]
      .filter(([line]) => formula && !assigned.has(line) && starts[line].constant !== undefined)
      .map(([, k]) => k),
  );
  const open = new Set([...outputs.keys()].filter((k) => outputs[k].differs));
  const found: RegisterDifference[] = [];
  const add = (name: string, members: readonly number[], a: string, b: string): void => {
    const bits = [...members.keys()].filter((bit) => open.delete(members[bit]));
    const isAncilla = members.every((k) => ancillas.has(k) || outputs[k].end === 'clean');
    if (bits.length > 0) found.push({ name, a, b, bits, ...(isAncilla && { ancilla: true }) });
  };
  for (const { name, lines } of registers) {
    const members = lines.map((line) => outputOn.get(line) ?? -1);
    const [a, b] = (['a', 'b'] as const).map((which) => members.map((k) => outputs[k]?.[which] ?? ''));
    if (a.every(isDigit) && b.every(isDigit)) add(name, members, decimal(a), decimal(b));
  }
  for (const k of open) add(outputs[k].label, [k], outputs[k].a, outputs[k].b);
  return found;
}

/** Undefined if nobody asked in numbers and they would say nothing: all registers are single lines, or one is all. */
function registerValues(
  designs: readonly AnyDesign[],
  pair: MatchedPair,
  counterexample: Counterexample,
  { register, assume }: ProblemOptions,
): RegisterValues | undefined {
  const { formula, a, problem } = pair;
  const [table] = registersOf(designs, register);
  const free = new Set(a.inputs.map(({ position }) => position));
  const all = table.partition('inputs', formula?.read);
  const inputs = all.filter(({ lines }) => lines.some((line) => free.has(line)));
  const isAsked = formula !== undefined || assume !== undefined || (register?.length ?? 0) > 0;
  if (!isAsked && (all.length < 2 || inputs.every(({ lines }) => lines.length === 1))) return undefined;
  const valuesOf = (pattern: string): Record<string, string> =>
    Object.fromEntries(inputs.map(({ name, lines }) => [name, decimal(lines.map((line) => pattern[line]))]));
  const { input, otherInput } = counterexample;
  const signOn = (pattern: string): number =>
    expectedSign(
      problem,
      a.inputs.map(({ position }) => Number(pattern[position])),
    );
  const outputs = differences(
    table.partition('outputs', formula && [...formula.assigned, ...formula.read]),
    counterexample,
    pair,
  );
  return {
    inputs: valuesOf(input),
    outputs,
    ...(otherInput !== undefined && { otherInputs: valuesOf(otherInput) }),
    ...(otherInput !== undefined && formula && { expectedSign: signOn(input) * signOn(otherInput) }),
  };
}

export function withRegisterValues(
  evidence: Evidence,
  designs: readonly AnyDesign[],
  pair: MatchedPair,
  options: ProblemOptions,
): Evidence {
  const { counterexample } = evidence;
  const registers = counterexample && registerValues(designs, pair, counterexample, options);
  return registers ? { ...evidence, counterexample: { ...counterexample, registers } } : evidence;
}
