import { LIMITS, overLimit } from '../limits.js';
import { cite } from '../line-scanner.js';
import type { Expression, ExpressionParser } from './expression.js';
import type { Lexer } from './lexer.js';
import type { Primitive } from './library.js';
import { toNumber, value, ZERO, type Value } from './value.js';
import { counted } from '../../base/wording.js';

/** What expanding something takes, to be held against the limits before it is done. */
export interface Size {
  readonly gates: number;
  readonly operands: number;
  readonly depth: number;
}

/** A gate that the program defines. */
export interface Definition extends Size {
  readonly parameters: number;
  readonly qubits: number;
  /** Whether it holds a `reset`, however deep. */
  readonly resets?: boolean;
  /** The qubits at 0 that it declares for itself, which are numbered after the others. */
  readonly ancillas?: number;
  /** Whether it has ancillas, however deep. */
  readonly borrows?: boolean;
  /** The last angle, where a call may leave it out. */
  readonly lastAngle?: Value;
  /** Each with its qubits as indexes into the definition's own. */
  readonly body: readonly (readonly [Application, readonly number[]])[];
}

/** A gate statement without its qubits: `ctrl @ inv @ rz(pi/4)`. */
export interface Application {
  readonly name: string;
  readonly gate: Primitive | Definition;
  readonly angles: readonly Expression[];
  /** For each control that a modifier adds, whether it is positive. */
  readonly polarities: readonly boolean[];
  /** Of `pow` and `inv`, innermost first. */
  readonly exponents: readonly Expression[];
}

/** The gates that a statement can name. */
export interface KnownGates {
  /** Whether the program itself defines one with this name. */
  defines(name: string): boolean;
  /** The name must be the token last taken. */
  find(name: string, lexer: Lexer): Application['gate'];
}

/** `reset` as a statement in a gate's body, where Qiskit's `initialize` has it. */
export const RESET: Definition = {
  parameters: 0,
  qubits: 1,
  body: [],
  gates: 1,
  operands: 1,
  depth: 0,
  resets: true,
};

const MODIFIERS = new Set(['ctrl', 'negctrl', 'inv', 'pow']);
const INVERSE = value(-1);

/** Reads the modifiers, the gate and its angles. The first word has been taken already. */
export function readApplication(
  first: string,
  lexer: Lexer,
  expressions: ExpressionParser,
  known: KnownGates,
): Application {
  const polarities: boolean[] = [];
  const exponents: Expression[] = [];
  let name = first;
  for (; lexer.at('@') || (lexer.at('(') && !known.defines(name)); name = lexer.name('a gate')) {
    const word = name.toLowerCase();
    if (!MODIFIERS.has(word)) break;
    const hasArgument = word !== 'inv' && lexer.accept('(');
    if (word === 'inv') exponents.push(INVERSE);
    else if (word === 'pow') exponents.push(hasArgument ? expressions.expression() : lexer.unexpected("'('"));
    else {
      const count = hasArgument ? expressions.integer() : 1;
      if (count < 1) lexer.fail(`${name} takes a positive number of controls`);
      if (polarities.length + count > LIMITS.lines) lexer.fail(overLimit('lines'));
      for (let i = 0; i < count; i++) polarities.push(word === 'ctrl');
    }
    if (hasArgument) lexer.expect(')');
    lexer.expect('@');
  }
  const gate = known.find(name, lexer);
  if ('body' in gate && gate.resets && polarities.length + exponents.length > 0)
    lexer.fail(
      `${cite(name)} holds a reset, so it has no inverse, power or controlled form`,
      lexer.previous(),
    );
  const angles = readAngles({ name, gate }, lexer, expressions);
  return { name, gate, angles, polarities, exponents: exponents.reverse() };
}

/** A Pauli word or complex numbers, which Qiskit writes as the arguments of `pauli`, `diagonal` and `initialize`. */
const NO_ANGLES = /\((?:[IXYZ]+\)|[-+.,\de() ]*\dj)/y;

/** Qiskit works a gate's arguments into its definition. In `mcx` it then calls `mcphase` without its angle. */
function needsNoAngle(gate: Application['gate']): boolean {
  if (!('body' in gate)) return false;
  return gate.body.every(([{ angles, exponents }]) =>
    [...angles, ...exponents].every((each) => typeof each !== 'function'),
  );
}

/** Reads the angles after a gate's name, and checks their number. */
export function readAngles(
  { name, gate }: Pick<Application, 'name' | 'gate'>,
  lexer: Lexer,
  expressions: ExpressionParser,
): Expression[] {
  let angles: Expression[] = [];
  if ('body' in gate && gate.parameters > 0 && lexer.peek(NO_ANGLES) && needsNoAngle(gate)) {
    lexer.skipDuration();
    return new Array<Expression>(gate.parameters).fill(ZERO);
  }
  if (lexer.accept('(')) {
    angles = lexer.list(')', () => expressions.expression());
    lexer.expect(')');
  }
  if (gate.lastAngle && angles.length === gate.parameters - 1) angles.push(gate.lastAngle);
  if (
    angles.length !== gate.parameters &&
    !(angles.length === 0 && /^mcphase(_\d+)?$/.test(name) && needsNoAngle(gate))
  ) {
    lexer.fail(
      `${cite(name)} takes ${counted(gate.parameters, 'angle')}, not ${angles.length}`,
      lexer.previous(),
    );
  }
  return angles;
}

export function hasModifier({ polarities, exponents }: Application): boolean {
  return polarities.length + exponents.length > 0;
}

/** The fewest qubits that a gate takes. */
export function widthOf(gate: Application['gate']): number {
  return 'body' in gate ? gate.qubits : gate.targets + (gate.controls === 'any' ? 0 : gate.controls);
}

/** Takes the closing semicolon, and checks the number of qubits. */
export function endApplication({ name, gate, polarities }: Application, qubits: number, lexer: Lexer): void {
  lexer.expect(';');
  const wanted = widthOf(gate) + polarities.length;
  if (qubits === wanted || (qubits > wanted && 'controls' in gate && gate.controls === 'any')) return;
  const added = polarities.length > 0 ? ` with ${counted(polarities.length, 'added control')}` : '';
  lexer.fail(`${cite(name)}${added} takes ${counted(wanted, 'qubit')}, not ${qubits}`, lexer.previous());
}

/** A power of a gate with one angle is that gate with a multiple of the angle. */
export function isRotation(gate: Application['gate']): boolean {
  return gate.parameters === 1 && !('body' in gate);
}

/** An exponent that depends on a parameter counts as 1 here; the expander counts again as it goes. */
export function sizeOf({ gate, polarities, exponents }: Application, qubits: number): Size {
  let times = 1;
  for (const exponent of exponents) {
    if (typeof exponent !== 'function') times *= Math.abs(toNumber(exponent));
  }
  if (!Number.isInteger(times) || isRotation(gate)) times = 1;
  if (!('body' in gate)) return { gates: times, operands: times * qubits + 1, depth: 0 };
  const operands = times * (gate.operands + gate.gates * polarities.length + 1) + qubits;
  return { gates: times * gate.gates, operands, depth: gate.depth };
}
