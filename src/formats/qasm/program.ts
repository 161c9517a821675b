import type { Bit, Register } from '../../circuit/circuit.js';
import { InputError, locate, type Location } from '../../base/input-error.js';
import { LIMITS, overLimit } from '../limits.js';
import { cite } from '../line-scanner.js';
import type { ParseOptions } from '../parse-options.js';
import type { Application } from './application.js';
import { Bindings } from './bindings.js';
import { GateScope } from './definitions.js';
import { EventLog } from './events.js';
import { Expander } from './expander.js';
import type { Lexer } from './lexer.js';
import { membersOf, Registers, type Operand } from './registers.js';
import type { Value } from './value.js';

/** A `def`. */
export interface Subroutine {
  readonly parameters: readonly {
    readonly name: string;
    readonly type: string;
    readonly size: number | undefined;
  }[];
  /** Of the file that defines it. */
  readonly lexer: Lexer;
  /** Reads the body once more. */
  readonly run: () => void;
}

/** What the statements of a program, in whichever file, have declared and done so far. */
export class Program {
  readonly qubits = new Registers('qubit');
  readonly bits = new Registers('bit');
  readonly constants = new Bindings<Value>();
  readonly scope: GateScope;
  readonly expander: Expander;
  /** The files that are being read, outermost first. */
  readonly lexers: Lexer[];
  readonly included: Set<string | undefined>;
  /** The line of the outermost file that new gates come from. */
  sourceLine = 1;
  readonly registers: Register[] = [];
  /** On the program's own qubits, before any layout. */
  readonly log: EventLog;
  readonly subroutines = new Map<string, Subroutine>();
  /** The qubits that serve as the ancillas of gate definitions. */
  readonly ancillas: number[] = [];
  private readonly bitOf = new Map<number, Bit>();
  /** For each bit of a block that no condition has read yet: the events that write it. */
  private readonly localWrites = new Map<number, number[]>();
  private readonly notes = new Set<string>();
  /** For each qubit, the number of the gate statement that last named it. */
  private readonly lastUse: number[] = [];
  private statements = 0;

  constructor(
    lexer: Lexer,
    readonly version: number,
    private readonly options: ParseOptions,
  ) {
    this.expander = new Expander(this, options.poll);
    this.log = new EventLog(this.expander.gates);
    this.included = new Set([options.file]);
    this.lexers = [lexer];
    this.scope = new GateScope(version, (cause) => this.noteOnce(cause));
  }

  /** Reports a fault in the statement that has just been read. */
  fail(cause: string): never {
    throw new InputError(cause, this.place());
  }

  /** Warns at the first statement that gives this cause. */
  noteOnce(cause: string): void {
    if (this.notes.has(cause)) return;
    this.notes.add(cause);
    this.options.warn?.(locate(cause, { ...this.place(), text: undefined }));
  }

  /** Runs `read`, and forgets the names that it declares. */
  inBlock(read: () => void): void {
    const all = [this.constants, this.qubits.operands, this.bits.operands];
    for (const bindings of all) bindings.enterBlock();
    read();
    for (const bindings of all) bindings.leaveBlock();
  }

  /** {@link inBlock}, where only the names of the top level are seen. */
  inSubroutine(read: () => void): void {
    const shows = [this.constants, this.qubits.operands, this.bits.operands].map((each) => each.hideBlocks());
    this.inBlock(read);
    for (const show of shows) show();
  }

  ancilla(index: number): number {
    const { ancillas } = this;
    while (ancillas.length <= index) {
      let name = `ancilla${ancillas.length}`;
      while (this.qubits.has(name) || this.bits.has(name)) name += '_';
      // It outlives the loop in which it is first needed.
      const show = this.qubits.operands.hideBlocks();
      ancillas.push(...membersOf(this.declare('qubit', name, 1, false)));
      show();
    }
    return ancillas[index];
  }

  /** Applies a gate to qubits, or to each position of whole registers in turn. */
  apply(application: Application, operands: readonly Operand[]): void {
    let size = -1;
    for (const operand of operands) {
      if (typeof operand === 'number') continue;
      if (size >= 0 && operand.length !== size) this.fail('the registers differ in size');
      size = operand.length;
    }
    if (size < 0) this.applyOnce(application, operands as readonly number[]);
    for (let i = 0; i < size; i++) {
      this.applyOnce(
        application,
        operands.map((operand) => (typeof operand === 'number' ? operand : operand[i])),
      );
    }
  }

  /** A register that a block declares ends with it, so it is none of the circuit's. */
  declare(kind: Register['kind'], name: string, size: number | undefined, isLocal: boolean): Operand {
    const operand = (kind === 'qubit' ? this.qubits : this.bits).declare(name, size, this.lexer);
    if (isLocal) {
      for (const bit of membersOf(operand)) this.localWrites.set(bit, []);
      return operand;
    }
    this.registers.push({ name, kind, size: size ?? 1, ...(size === undefined && { single: true }) });
    if (kind === 'bit')
      membersOf(operand).forEach((bit, index) => this.bitOf.set(bit, { register: name, index }));
    return operand;
  }

  measure(qubits: Operand, bits: Operand | undefined): void {
    const [from, to] = [membersOf(qubits), bits === undefined ? undefined : membersOf(bits)];
    if (to && from.length !== to.length) this.fail('the registers differ in size');
    from.forEach((line, i) => {
      const bit = to && this.bitOf.get(to[i]);
      if (to && !bit) this.localWrites.get(to[i])?.push(this.log.events.length);
      this.record({ kind: 'measure', line, ...(bit && { bit }) });
    });
  }

  reset(qubits: Operand): void {
    for (const line of membersOf(qubits)) this.record({ kind: 'reset', line });
  }

  record(event: Parameters<EventLog['add']>[0]): void {
    if (this.log.events.length >= LIMITS.gates) this.fail(overLimit('gates'));
    this.log.add(event, this.sourceLine);
  }

  /** The bit that a condition reads. One that a block declares has to outlive it from then on. */
  readBit(member: number): Bit {
    const known = this.bitOf.get(member);
    if (known) return known;
    // No program can declare this name, and a writer gives it a legal one.
    const bit = { register: `${this.bits.names[member].replace(/_+$/, '')}.${member}`, index: 0 };
    this.registers.push({ name: bit.register, kind: 'bit', size: 1, single: true });
    this.bitOf.set(member, bit);
    for (const event of this.localWrites.get(member) ?? []) this.log.store(event, bit);
    return bit;
  }

  private get lexer(): Lexer {
    return this.lexers[this.lexers.length - 1];
  }

  private place(): Location {
    return this.lexer.location(this.lexer.previous());
  }

  private applyOnce(application: Application, qubits: readonly number[]): void {
    const { lastUse } = this;
    const { names } = this.qubits;
    const statement = ++this.statements;
    while (lastUse.length < names.length) lastUse.push(0);
    for (const qubit of qubits) {
      if (lastUse[qubit] === statement) this.fail(`qubit ${cite(names[qubit])} occurs twice in one gate`);
      lastUse[qubit] = statement;
    }
    this.expander.add(application, qubits, this.sourceLine);
  }
}
