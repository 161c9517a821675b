// A program's gates with the measurements, resets and branches between them.
import { InputError } from '../../base/input-error.js';
import type { CircuitEvent, Condition } from '../../circuit/circuit.js';
import { conditionText, fixedBits, numberOf } from '../../circuit/condition-text.js';
import { bitsOf, holds, inProgramOrder } from '../../circuit/dynamic.js';
import type { Gate } from '../../circuit/gate.js';
import type { Declarations } from './declarations.js';
import type { GateStatements } from './gate-statements.js';

/** OpenQASM 2 tests only whole registers, so a statement is repeated for each value of the bits that are left open. */
const MOST_OPEN_BITS = 8;

/** The OpenQASM 2 tests, of which exactly one passes if all the conditions hold, and else none. */
function registerTests(
  conditions: readonly Condition[],
  declarations: Declarations,
  refuse: (what: string) => never,
): string[] {
  const all: Condition = { op: 'and', operands: conditions };
  const registers = [...new Set(bitsOf(all).map(({ register }) => register))];
  if (registers.length === 0) return holds(all, () => false) ? [''] : [];
  if (registers.length > 1) refuse('a condition on several registers');
  const { name, size } = declarations.register(registers[0]);
  const fixed = new Map(fixedBits(conditions).map(([{ index }, value]) => [index, value]));
  if (size - fixed.size > MOST_OPEN_BITS) refuse(`a condition on a part of the ${size} bits of '${name}'`);
  const open = [...Array(size).keys()].filter((index) => !fixed.has(index));
  const base = numberOf([...fixed.keys()].filter((index) => fixed.get(index)));
  return Array.from(
    { length: 2 ** open.length },
    (_, row) => base | numberOf(open.filter((_, k) => (row >> k) & 1)),
  )
    .filter((value) => holds(all, ({ index }) => ((value >> BigInt(index)) & 1n) === 1n))
    .map((value) => `if(${name}==${value}) `);
}

export interface Body {
  readonly gates: readonly Gate[];
  readonly events: readonly CircuitEvent[];
  /** Of the program that was read. */
  readonly file?: string;
}

export function writeBody(
  { gates, events, file }: Body,
  version: 2 | 3,
  declarations: Declarations,
  out: GateStatements,
  writeGate: (gate: Gate) => void,
): void {
  const open: Condition[] = [];
  /** In OpenQASM 2 each statement tests its register anew, so none may follow a measurement into it. */
  let overwrite: CircuitEvent | undefined;
  const refuse = (what: string, { sourceLine }: CircuitEvent): never => {
    throw new InputError(`OpenQASM 2 cannot express ${what}; OpenQASM 3 can`, { file, line: sourceLine });
  };
  const requireSameTest = (): void => {
    if (overwrite) refuse('a measurement into the register that its branch tests', overwrite);
  };
  const branch = (event: CircuitEvent): void => {
    if (event.kind === 'if') open.push(event.condition);
    else if (event.kind === 'else') open.push({ op: 'not', operand: open.pop() as Condition });
    else open.pop();
    if (open.length === 0) overwrite = undefined;
    if (version === 2) {
      out.prefixes = registerTests(open, declarations, (what) => refuse(what, event));
      return;
    }
    const head = event.kind === 'if' ? `if (${conditionText(event.condition, declarations)}) {` : '}';
    out.text.add(
      '  '.repeat(open.length - Number(event.kind !== 'end')) +
        head +
        (event.kind === 'else' ? ' else {' : ''),
    );
    out.prefixes = ['  '.repeat(open.length)];
  };
  const onEvent = (event: CircuitEvent): void => {
    if (!('line' in event)) return branch(event);
    requireSameTest();
    const statement = `${event.kind} ${declarations.qubits[event.line]}`;
    const bit = event.kind === 'measure' ? event.bit : undefined;
    if (!bit) return out.addStatement(`${statement};`);
    if (version === 3) return out.addStatement(`${declarations.bit(bit)} = ${statement};`);
    if (open.flatMap(bitsOf).some(({ register }) => register === bit.register)) overwrite = event;
    if (out.prefixes.length > 1) requireSameTest();
    out.addStatement(`${statement} -> ${declarations.bit(bit)};`);
  };
  const onGate = (gate: Gate): void => {
    requireSameTest();
    writeGate(gate);
  };
  inProgramOrder(gates, events, onGate, onEvent);
}
