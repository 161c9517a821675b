import type { Gate } from '../circuit/gate.js';
import { GATES } from '../circuit/gate-table.js';
import { controlsOf, makeGate, targetsOf, Cascade } from './cascade.js';
import { cite, type LineScanner } from './line-scanner.js';
import type { GateWord } from './real-gates.js';
import { plainMinus } from './typography.js';
import { counted } from '../base/wording.js';

/** What the first word of a line calls for: a gate or a module. */
export type Meaning = (GateWord | { readonly module: Cascade; readonly size?: number }) & {
  readonly times?: number;
};

const STATEMENTS_ON_TRIAL = 512;
const MOST_STATEMENTS = 1 << 13;

/**
 * Reads the gate lines of a `.real`, TFC or QC file, up to the word `closing`. `meaningOf` is asked
 * once for each first word, and gives undefined for a line to skip.
 */
export function readGateLines(
  scanner: LineScanner,
  indexes: ReadonlyMap<string, number>,
  closing: string,
  meaningOf: (word: string) => Meaning | undefined,
): Cascade {
  const cascade = new Cascade(indexes.size, (cause) => scanner.fail(cause));
  const operands = new OperandReader(scanner, indexes);
  const meanings = new Map<string, Meaning | undefined>();
  let repeats: RepeatedStatements | undefined = new RepeatedStatements();
  while (scanner.nextLine()) {
    const statement = repeats ? scanner.rest() : '';
    const known = repeats?.gateOf(statement);
    if (known) {
      cascade.add(makeGate(known, known.controls, known.targets, scanner.line));
      continue;
    }
    const word = scanner.word();
    let meaning = meanings.get(word);
    if (!meaning) {
      if (word.toLowerCase() === closing.toLowerCase()) {
        // A subcircuit's END may repeat its name.
        if (closing === 'END') scanner.word();
        scanner.expectLineEnd(closing);
        return cascade;
      }
      meanings.set(word, (meaning = meaningOf(word)));
    }
    const gate = meaning && operands.addTo(cascade, word, meaning);
    if (gate && repeats?.learn(statement, gate) === false) repeats = undefined;
  }
  return scanner.failAtEnd(closing);
}

/** A long circuit on few lines has few different statements. Each is read once, and its gates share their operands. */
class RepeatedStatements {
  private readonly gates = new Map<string, Gate>();
  private hits = 0;

  gateOf(statement: string): Gate | undefined {
    const gate = this.gates.get(statement);
    if (gate) this.hits++;
    return gate;
  }

  /** False once so few statements have repeated that looking them up does not pay. */
  learn(statement: string, gate: Gate): boolean {
    const { size } = this.gates.set(statement, gate);
    return size < Math.min(MOST_STATEMENTS, STATEMENTS_ON_TRIAL + 2 * this.hits);
  }
}

/** RevLib writes a negative control as `-a`, and Maslov as `a'`. */
function withoutNegation(word: string): string {
  if (plainMinus(word[0]) === '-') return word.slice(1);
  return word.endsWith("'") ? word.slice(0, -1) : word;
}

/** Reads and checks operands: controls, then targets. */
class OperandReader {
  private readonly literals: number[] = [];
  /** For each circuit line, the statement that last named it. */
  private readonly lastUse: Int32Array;

  constructor(
    private readonly scanner: LineScanner,
    private readonly indexes: ReadonlyMap<string, number>,
  ) {
    this.lastUse = new Int32Array(indexes.size);
  }

  /** Reads the rest of the line, and adds what its first word stands for. Returns that if it is one gate. */
  addTo(cascade: Cascade, word: string, meaning: Meaning): Gate | undefined {
    const { literals } = this;
    const isGate = 'kind' in meaning;
    const width = isGate ? GATES[meaning.kind].targets : meaning.module.width;
    const count = this.read(word, meaning.size, width, isGate ? meaning.fewestControls : 0);
    const controls = controlsOf(literals, count - width);
    const targets = targetsOf(literals, count - width, count);
    const sourceLine = this.scanner.line;
    const { times = 1 } = meaning;
    if (!isGate) {
      cascade.call({ cascade: meaning.module, controls, targets, sourceLine, times });
      return undefined;
    }
    let gate: Gate | undefined;
    for (let k = 0; k < times; k++) cascade.add((gate = makeGate(meaning, controls, targets, sourceLine)));
    return times === 1 ? gate : undefined;
  }

  /** Returns the number of operands. `size` is the one that the gate's name states, if it does. */
  private read(name: string, size: number | undefined, targets: number, fewestControls: number): number {
    const { scanner, literals } = this;
    let count = 0;
    for (let word = scanner.word(); word !== ''; word = scanner.word()) {
      const line = this.indexes.get(word);
      if (line !== undefined) this.take(line << 1, count++, targets);
      else if (!word.includes(',')) this.take(this.literalOf(word), count++, targets);
      else for (const part of this.betweenCommas(word)) this.take(this.literalOf(part), count++, targets);
    }
    if (size !== undefined && count !== size)
      scanner.fail(`${cite(name)} takes ${counted(size, 'operand')}, not ${count}`);
    const fewest = targets + fewestControls;
    if (count < fewest)
      scanner.fail(`${cite(name)} takes at least ${counted(fewest, 'operand')}, not ${count}`);
    for (let i = count - targets; i < count; i++) {
      if (literals[i] & 1) scanner.fail('a target cannot be negated: only controls can');
    }
    return count;
  }

  private take(literal: number, position: number, targets: number): void {
    const { statements } = this.scanner;
    if (this.lastUse[literal >> 1] === statements) this.failOnRepeat(literal, position, targets);
    this.lastUse[literal >> 1] = statements;
    this.literals[position] = literal;
  }

  /** A line's own name may hold a comma. */
  private betweenCommas(word: string): string[] {
    if (this.indexes.has(withoutNegation(word))) return [word];
    return word.split(/,(?![^[(]*[\])])/).filter((part) => part !== '');
  }

  private literalOf(word: string): number {
    const name = this.indexes.has(word) ? word : withoutNegation(word);
    const line = this.indexes.get(name);
    if (line !== undefined) return (line << 1) | Number(name !== word);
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
