// Arithmetic on linear forms in the free parameters that `input` declares.
import type { Gate } from '../../circuit/gate.js';
import { integer, OPERATORS, toNumber, value, ZERO, type Value } from './value.js';

const NOT_LINEAR = 'an angle must be linear in the free parameters, as 2*theta + pi/2 is';

/** What a product of parameters, or a function of one, is. Whatever uses it is refused. */
const NONLINEAR: Value = { ...value(NaN), terms: new Map() };

export function freeParameter(name: string): Value {
  return { ...value(0), terms: new Map([[name, integer(1)]]) };
}

/** {@link OPERATORS} for values that may depend on parameters. */
export function operate(operator: string, a: Value, b: Value): Value {
  const apply = OPERATORS[operator];
  if (!a.terms && !b.terms) return apply(a, b);
  const isSum = operator === '+' || operator === '-';
  const scales = operator === '*' ? !(a.terms && b.terms) : operator === '/' && !b.terms;
  if (a === NONLINEAR || b === NONLINEAR || !(isSum || scales)) return NONLINEAR;
  const factorIn = (each: Value, name: string): Value => each.terms?.get(name) ?? (isSum ? ZERO : each);
  const names = new Set([...(a.terms?.keys() ?? []), ...(b.terms?.keys() ?? [])]);
  const terms = new Map([...names].map((name) => [name, apply(factorIn(a, name), factorIn(b, name))]));
  return { ...apply(constantOf(a), constantOf(b)), terms };
}

/** A function's result. */
export function applied(apply: (a: Value) => Value, argument: Value): Value {
  return argument.terms ? NONLINEAR : apply(argument);
}

export function constantOf(form: Value): Value {
  return form.terms ? { ...form, terms: undefined } : form;
}

/** Whether a factor's double may not be the number that the text means. */
export function hasRoundedFactor({ terms }: Value): boolean {
  return [...(terms?.values() ?? [])].some(({ error, pis }) => error > 0 || pis !== 0);
}

export function requireLinear(forms: readonly Value[], fail: (cause: string) => never): void {
  if (forms.includes(NONLINEAR)) fail(NOT_LINEAR);
  const factors = forms.flatMap(({ terms }) => [...(terms?.values() ?? [])]);
  if (!factors.every((factor) => Number.isFinite(toNumber(factor)))) fail('an angle is not a finite number');
}

/**
 * The gate of a statement whose angles are these forms.
 * @param constants Their constant parts, in units of π.
 * @param gateAt The gate for any angles. Its own angles must be linear in those, but for constants.
 */
export function gateWithTerms(
  forms: readonly Value[],
  constants: readonly number[],
  gateAt: (angles: readonly number[]) => Gate | undefined,
): Gate | undefined {
  const gate = gateAt(constants);
  const origin = gateAt(forms.map(() => 0))?.angles ?? [];
  const names = new Set(forms.flatMap(({ terms }) => [...(terms?.keys() ?? [])]));
  const terms = [...names]
    .map((parameter) => {
      const moved = gateAt(forms.map((form) => toNumber(form.terms?.get(parameter) ?? ZERO)))?.angles ?? [];
      return { parameter, factors: moved.map((angle, k) => angle - origin[k]) };
    })
    .filter(({ factors }) => factors.some((factor) => factor !== 0));
  return gate && terms.length > 0 ? { ...gate, terms } : gate;
}
