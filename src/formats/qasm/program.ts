import { InputError, locate, type Location } from '../../circuit/input-error.js';
import { cite } from '../line-scanner.js';
import type { ParseOptions } from '../parse-options.js';
import type { Application } from './application.js';
import { GateScope } from './definitions.js';
import { Expander } from './expander.js';
import type { Lexer } from './lexer.js';
import { Registers, type Operand } from './registers.js';
import type { Value } from './value.js';

/** What the statements of a program, in whichever file, have declared and done so far. */
export class Program {
  readonly qubits = new Registers('qubit');
  readonly bits = new Registers('bit');
  readonly constants = new Map<string, Value>();
  readonly scope: GateScope;
  readonly expander: Expander;
  /** The files that are being read, outermost first. */
  readonly lexers: Lexer[];
  readonly included = new Set<string | undefined>();
  /** The line of the outermost file that new gates come from. */
  sourceLine = 1;
  private readonly measuredAt = new Map<number, Location>();
  private readonly notes = new Set<string>();
  /** For each qubit, the number of the gate statement that last named it. */
  private readonly lastUse: number[] = [];
  private statements = 0;

  constructor(
    lexer: Lexer,
    readonly version: number,
    readonly options: ParseOptions,
  ) {
    this.expander = new Expander((cause) => this.fail(cause), options.poll);
    this.lexers = [lexer];
    this.scope = new GateScope(version);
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

  measure(qubits: Operand, bits: Operand | undefined): void {
    const [from, to] = [[qubits].flat(), [bits ?? qubits].flat()];
    if (from.length !== to.length) this.fail('the registers differ in size');
    this.expander.spend(from.length);
    const place = this.place();
    for (const qubit of from) this.measuredAt.set(qubit, place);
    this.noteOnce('final measurements are dropped');
    if (from.some((qubit, i) => qubit !== to[i])) {
      this.noteOnce(
        "outputs stay in the order of the qubits, not of the measured bits; a '// o' comment can reorder them",
      );
    }
  }

  private place(): Location {
    const lexer = this.lexers[this.lexers.length - 1];
    return lexer.location(lexer.previous());
  }

  private applyOnce(application: Application, qubits: readonly number[]): void {
    const { lastUse, measuredAt } = this;
    const { names } = this.qubits;
    const statement = ++this.statements;
    while (lastUse.length < names.length) lastUse.push(0);
    for (const qubit of qubits) {
      if (lastUse[qubit] === statement) this.fail(`qubit ${cite(names[qubit])} occurs twice in one gate`);
      lastUse[qubit] = statement;
      if (measuredAt.size > 0 && measuredAt.has(qubit)) {
        const use = `line ${this.place().line} uses ${cite(names[qubit])} again`;
        throw new InputError(`a measurement in mid-circuit is not unitary: ${use}`, measuredAt.get(qubit));
      }
    }
    this.expander.add(application, qubits, this.sourceLine);
  }
}
