// Free parameters: a gate's angles are linear forms in them. Only `check` takes a circuit that has any.
import { InputError } from '../base/input-error.js';
import type { Circuit } from './circuit.js';
import type { Gate } from './gate.js';

/** Values in radians, by the parameters' names. */
export type ParameterValues = ReadonlyMap<string, number>;

export function hasParameters(design: object | undefined): design is Circuit {
  return design !== undefined && 'gates' in design && (design as Circuit).gates.some(({ terms }) => terms);
}

/** The parameters that some gate depends on, in the order of their first use. */
export function parametersOf(designs: readonly (object | undefined)[]): string[] {
  const gates = designs.filter(hasParameters).flatMap((circuit) => circuit.gates);
  return [...new Set(gates.flatMap(({ terms = [] }) => terms.map(({ parameter }) => parameter)))];
}

/** Refuses a gate that depends on a parameter. */
export function requireBound({ terms, sourceLine }: Gate, file?: string): void {
  if (!terms) return;
  const cause = `this gate depends on the free parameter '${terms[0]?.parameter}', which only check can take: bind it first`;
  throw new InputError(cause, { file, line: sourceLine });
}

/** The gate at these values. */
export function boundGate(gate: Gate, values: ParameterValues): Gate {
  if (!gate.terms) return gate;
  const { terms, angles = [], ...rest } = gate;
  const added = (k: number): number =>
    terms.reduce((sum, { parameter, factors }) => sum + factors[k] * (values.get(parameter) as number), 0);
  return { ...rest, angles: angles.map((angle, k) => angle + added(k) / Math.PI) };
}
