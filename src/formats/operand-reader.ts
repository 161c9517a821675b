import { GATES } from '../circuit/gate-table.js';
import type { Gate } from '../circuit/gate.js';
import { controlsOf, makeGate, targetsOf, type Call, type Cascade, type GateShape } from './cascade.js';
import { cite, type LineScanner } from './line-scanner.js';

/** Reads and checks the operands of gates in `.real`, TFC and QC files: controls, then targets. */
export class OperandReader {
  /** The number of operands on the line last read. */
  private count = 0;
  private readonly literals: number[] = [];
  /** For each circuit line, the line of the file that last named it. */
  private readonly lastUse: Int32Array;

  constructor(
    private readonly scanner: LineScanner,
    private readonly indexes: ReadonlyMap<string, number>,
  ) {
    this.lastUse = new Int32Array(indexes.size);
  }

  /** Reads the rest of the line. `size` is the count that the gate's name states, if it does. */
  read(name: string, size: number | undefined, targets: number, fewestControls = 0): void {
    const { scanner, literals, lastUse } = this;
    let count = 0;
    for (let word = scanner.word(); word !== ''; word = scanner.word()) {
      const line = this.indexes.get(word);
      const literal = line === undefined ? this.negativeLiteral(word) : line << 1;
      if (lastUse[literal >> 1] === scanner.line) this.failOnRepeat(literal, count, targets);
      lastUse[literal >> 1] = scanner.line;
      literals[count++] = literal;
    }
    this.count = count;
    if (size !== undefined && count !== size)
      scanner.fail(`${cite(name)} takes ${operands(size)}, not ${count}`);
    const fewest = targets + fewestControls;
    if (count < fewest) scanner.fail(`${cite(name)} takes at least ${operands(fewest)}, not ${count}`);
    for (let i = count - targets; i < count; i++) {
      if (literals[i] & 1) scanner.fail('a target cannot be negated: only controls can');
    }
  }

  /** The gate of this shape on the operands last read. */
  gate(shape: GateShape): Gate {
    const { literals, count } = this;
    const controls = count - GATES[shape.kind].targets;
    return makeGate(
      shape,
      controlsOf(literals, controls),
      targetsOf(literals, controls, count),
      this.scanner.line,
    );
  }

  /** The call of a module on the operands last read. */
  call(cascade: Cascade): Call {
    const { literals, count } = this;
    const controls = controlsOf(literals, count - cascade.width);
    const targets = targetsOf(literals, controls.length, count);
    return { cascade, controls, targets, sourceLine: this.scanner.line, times: 1 };
  }

  /** RevLib writes a negative control as `-a`, and Maslov as `a'`. */
  private negativeLiteral(word: string): number {
    const name = word.startsWith('-') ? word.slice(1) : word.endsWith("'") ? word.slice(0, -1) : word;
    const line = this.indexes.get(name);
    if (line !== undefined) return (line << 1) | 1;
    const similar = [...this.indexes.keys()].find((known) => known.toLowerCase() === name.toLowerCase());
    const hint = similar === undefined ? '' : ` (names are case-sensitive: ${cite(similar)} is declared)`;
    return this.scanner.fail(`unknown line ${cite(name || word)}${hint}`);
  }

  private failOnRepeat(literal: number, position: number, targets: number): never {
    let count = position + 1;
    while (this.scanner.word() !== '') count++;
    const first = this.literals.findIndex((other) => other >> 1 === literal >> 1);
    const name = cite([...this.indexes.keys()][literal >> 1]);
    const mixed = first < count - targets && position >= count - targets;
    return this.scanner.fail(
      `line ${name} ${mixed ? 'is both a control and a target' : 'occurs twice in one gate'}`,
    );
  }
}

function operands(count: number): string {
  return `${count} operand${count === 1 ? '' : 's'}`;
}
