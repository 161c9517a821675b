// OpenQASM 3's classical types: what a declaration and arithmetic do to a number of each.
import { cite } from '../line-scanner.js';
import { isExactAngle } from './rounding.js';
import { errorOf, inPis, integer, OPERATORS, toNumber, value, type NumberType, type Value } from './value.js';

type Fail = (cause: string) => never;

const MOST_BITS = 512;

function nameOf({ name, bits }: NumberType): string {
  return bits === undefined ? name : `${name}[${bits}]`;
}

function nearestEven(number: number): number {
  const nearest = Math.round(number);
  return nearest - number === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

/** Rounds to a multiple of 2π/2^bits. Where the value's own error leaves a choice, a step is added to it. */
function onGrid(angle: Value, bits: number, round: (steps: number) => number): Value {
  const step = 2 ** (1 - bits);
  const [low, pis, high] = [-1, 0, 1].map(
    (side) => round((angle.pis + side * angle.error) / step) * step + 0,
  );
  if (low === high) return value(0, pis);
  return value(0, pis, angle.error + Math.PI * step, pis === angle.pis ? angle.origin : undefined);
}

function toAngleType(given: Value, type: NumberType, fail: Fail, round = nearestEven): Value {
  const real = inPis(given);
  if (!Number.isFinite(real.pis)) fail('an angle is not a finite number');
  const angle = type.bits === undefined ? real : onGrid(real, type.bits, round);
  const cut = 2 * Math.round(angle.pis / 2);
  if (Math.abs(angle.pis - cut) <= angle.error / Math.PI && !isExactAngle(angle))
    fail('an angle wraps at a multiple of 2π, and rounding hides on which side of it this one is');
  const turns = Math.floor(angle.pis / 2);
  return { ...(turns === 0 ? angle : OPERATORS['-'](angle, value(0, 2 * turns))), type };
}

function toSingle(given: Value, type: NumberType): Value {
  const [number, error] = [toNumber(given), errorOf(given)];
  return {
    ...value(Math.fround(number), 0, Math.fround(number + error) - Math.fround(number - error)),
    type,
  };
}

function fits(number: number, { name, bits = Infinity }: NumberType): boolean {
  const limit = 2 ** (name === 'uint' ? bits : bits - 1);
  return number < limit && number >= (name === 'uint' ? 0 : -limit);
}

function toIntegerType(number: number, type: NumberType, fail: Fail): Value {
  const wraps = type.name === 'uint' && type.bits !== undefined;
  const wrapped = wraps ? Number(BigInt.asUintN(type.bits, BigInt(number))) : number;
  if (!fits(wrapped, type) || !Number.isSafeInteger(wrapped))
    fail(`${number} does not fit in ${nameOf(type)}`);
  return type.bits === undefined ? integer(wrapped) : { ...integer(wrapped), type };
}

/** The value that a constant or a loop's variable of this type holds. One of a whole type must be given whole. */
export function cast(given: Value, typeName: string, bits: number | undefined, fail: Fail): Value {
  const name = typeName.toLowerCase();
  if (bits !== undefined && (bits < 1 || bits > MOST_BITS)) fail(`a type has 1 to ${MOST_BITS} bits`);
  if (name === 'int' || name === 'uint') return toIntegerType(given.plain, { name, bits }, fail);
  if (name === 'angle') return toAngleType(given, { name, bits }, fail);
  if (name === 'float' && bits === 32) return toSingle(given, { name, bits });
  if (name === 'float' && (bits ?? 64) >= 64) return value(given.plain, given.pis, given.error, given.origin);
  if (name === 'bool' && given.error === 0) return integer(toNumber(given) === 0 ? 0 : 1);
  return fail(`a number of type ${cite(bits === undefined ? name : `${name}[${bits}]`)} is not supported`);
}

function angleResult(operator: string, a: Value, b: Value, result: Value, fail: Fail): Value {
  const types = [a.type, b.type].filter((type) => type?.name === 'angle') as NumberType[];
  const type = types.reduce((x, y) => ((x.bits ?? Infinity) >= (y.bits ?? Infinity) ? x : y));
  const [both, other] = [types.length === 2, a.type?.name === 'angle' ? b : a];
  if (operator === '/' && both) {
    const quotient = toNumber(result);
    if (Math.floor(quotient - result.error) !== Math.floor(quotient + result.error))
      fail('a quotient of angles is rounded down, and this one is too close to a whole number');
    return integer(Math.floor(quotient));
  }
  const isSum = operator === '+' || operator === '-';
  if (!isSum && (both || !(operator === '*' || (operator === '/' && other === b)))) return result;
  const isDefined = isSum
    ? both || (other.isInteger && other.plain === 0)
    : other.isInteger && (operator === '*' || other.plain > 0);
  const typed = toAngleType(result, type, fail, isDefined && operator === '/' ? Math.floor : nearestEven);
  // The language does not say whether an angle and a float give an angle, so both readings must agree.
  if (!isDefined && Math.abs(typed.pis - inPis(result).pis) > result.error)
    fail(`tools differ on whether this mix of ${nameOf(type)} and a number wraps or rounds: use a float`);
  return typed;
}

/** The `result` of an operation on real numbers, as the declared types of its operands make it. */
export function typedResult(operator: string, a: Value, b: Value, result: Value, fail: Fail): Value {
  if (a.type?.name === 'angle' || b.type?.name === 'angle') return angleResult(operator, a, b, result, fail);
  const single = [a, b].find(({ type }) => type?.name === 'float')?.type;
  if (single) return [a, b].every((each) => each.type || each.isInteger) ? toSingle(result, single) : result;
  if (!a.type || !b.type || !result.isInteger) return result;
  const type = (a.type.bits ?? 0) >= (b.type.bits ?? 0) ? a.type : b.type;
  if (!fits(result.plain, type)) fail(`${result.plain} does not fit in ${nameOf(type)}`);
  return { ...result, type };
}
