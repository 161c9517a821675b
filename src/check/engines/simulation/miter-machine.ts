import { appendNetlist, type NetlistRows } from '../../../simulate/netlist-program.js';
import { isNetlist, type BooleanFunction } from '../../../circuit/boolean-function.js';
import type { Cover, Cube } from '../../../circuit/specification.js';
import { logicOf } from '../../../circuit/steps.js';
import { BitMachine, BitProgram } from '../../../simulate/bit-machine.js';
import {
  BLOCK_BITS,
  BLOCK_PATTERNS,
  fillCounting,
  firstSet,
  getBit,
  ROW_WORDS,
  setBit,
} from '../../../simulate/block.js';
import { StepCompiler } from '../../../simulate/step-compiler.js';
import { isSide, ONE, type Problem, type Side } from '../../../problem/problem.js';

const positive = (row: number): number => row << 1;
const negative = (row: number): number => (row << 1) | 1;

/** The first of three runs of rows, each with one row for every output. */
interface CoverRows {
  readonly on: number;
  readonly listed: number;
  readonly dontCare: number;
}

/** Without `listed` if every input counts as listed. */
type FunctionRows = NetlistRows & { readonly listed?: number };

/** The rows that carry each output of a side. */
interface OutputRows {
  readonly values: ArrayLike<number>;
  readonly halves?: ArrayLike<number>;
}

/** A cube without dashes, which enumeration looks up and does not evaluate. */
interface Minterm {
  readonly pattern: number;
  readonly output: string;
  readonly rows: CoverRows;
}

/**
 * A whole problem as one program for the SIMD kernel: both sides, the don't-cares and the comparison.
 * The first rows of the block are the problem's inputs.
 */
export class MiterMachine {
  readonly block: Int32Array;
  private readonly program = new BitProgram();
  private readonly machine: BitMachine;
  private readonly minterms = new Map<number, Minterm[]>();
  private readonly differs: number;
  private readonly entangled: number;
  private readonly entangledWhereCared: number;
  private rowCount: number;
  private enumerated = -1;

  /** @param enumerating Whether only {@link runEnumerated} will be used. */
  constructor(
    private readonly problem: Problem,
    private readonly enumerating: boolean,
  ) {
    const { a, b, care, inputCount, outputCount } = problem;
    this.rowCount = inputCount;
    this.differs = this.allocate(1);
    this.entangled = this.allocate(1);
    this.entangledWhereCared = this.allocate(1);
    const functions = new Map<BooleanFunction, FunctionRows>();
    for (const body of new Set(isSide(b) ? care : [b, ...care])) functions.set(body, this.addFunction(body));
    const rowsOf = (body: BooleanFunction): FunctionRows => functions.get(body) as FunctionRows;
    const first = this.addSide(a);
    const second = isSide(b) ? this.addSide(b) : { values: a.outputs.map((_, k) => rowsOf(b).on + k) };
    for (let k = 0; k < outputCount; k++) {
      const cared = care
        .map(rowsOf)
        .flatMap(({ dontCare, listed }) => [
          negative(dontCare + k),
          ...(listed === undefined ? [] : [positive(listed + k)]),
        ]);
      this.compare(first.values[k], second.values[k], cared);
      this.compare(first.halves?.[k], second.halves?.[k], cared);
      if (k === 0 || cared.length > 0)
        this.program.raise(this.entangledWhereCared, [positive(this.entangled), ...cared]);
    }
    this.machine = new BitMachine(this.rowCount, this.program);
    this.block = this.machine.block;
  }

  /** Runs the patterns that the caller put on the input rows. */
  run(): void {
    this.block.fill(0, this.problem.inputCount * ROW_WORDS);
    this.machine.run();
  }

  /** Runs one block of the list of all inputs, in which the first input is the most significant. */
  runEnumerated(index: number): void {
    const { block } = this;
    const { inputCount } = this.problem;
    // From one block to the next, only the bits up to the lowest set one change.
    const lowest = index & -index;
    const follows = index === this.enumerated + 1 && lowest !== 0;
    const changed = follows ? Math.min(inputCount, BLOCK_BITS + 32 - Math.clz32(lowest)) : inputCount;
    for (let bit = follows ? BLOCK_BITS : 0; bit < changed; bit++)
      fillCounting(block, inputCount - 1 - bit, bit, index);
    this.enumerated = index;
    block.fill(0, inputCount * ROW_WORDS);
    if (this.minterms.size > 0) this.loadMinterms(index);
    this.machine.run();
  }

  /** An input of the last run on which the sides differ. */
  difference(): Uint8Array | undefined {
    const pattern = firstSet(this.block, this.differs);
    if (pattern < 0 || pattern >= this.patterns) return undefined;
    return Uint8Array.from({ length: this.problem.inputCount }, (_, input) =>
      getBit(this.block, input, pattern),
    );
  }

  /** Whether a control was halfway on a care input of the last run. */
  metEntanglement(): boolean {
    const pattern = firstSet(this.block, this.entangledWhereCared);
    return pattern >= 0 && pattern < this.patterns;
  }

  /** A short list of inputs repeats to fill the block, and only its first copy has the minterms. */
  private get patterns(): number {
    return this.enumerating ? 2 ** this.problem.inputCount : BLOCK_PATTERNS;
  }

  private allocate(rows: number): number {
    return (this.rowCount += rows) - rows;
  }

  private addSide({ steps, inputs, outputs }: Side): OutputRows {
    const fourValued = logicOf(steps) !== 'boolean';
    const values = this.allocate(steps.lines);
    const halves = this.allocate(fourValued ? steps.lines : 0);
    inputs.forEach((source, line) => {
      if (source >= 0 || source === ONE)
        this.program.flip(values + line, source === ONE ? [] : [positive(source)]);
    });
    const compiler = new StepCompiler(this.program, steps, { values, halves, entangled: this.entangled });
    for (let step = 0; step < steps.count; step++) compiler.append(step);
    return {
      values: outputs.map((line) => values + line),
      halves: fourValued ? outputs.map((line) => halves + line) : undefined,
    };
  }

  private addFunction(body: BooleanFunction): FunctionRows {
    if (isNetlist(body)) return appendNetlist(this.program, body, (rows) => this.allocate(rows));
    const rows = this.addCover(body);
    return body.unlisted === 'zero' ? { ...rows, listed: undefined } : rows;
  }

  private addCover({ cubes }: Cover): CoverRows {
    const { outputCount } = this.problem;
    const rows = {
      on: this.allocate(outputCount),
      listed: this.allocate(outputCount),
      dontCare: this.allocate(outputCount),
    };
    const product = this.allocate(1);
    for (const cube of cubes) {
      if (this.enumerating && !cube.input.includes('-')) this.addMinterm(cube, rows);
      else {
        this.program.flip(product, literalsOf(cube));
        forEachMarkedRow(cube.output, rows, (row) => this.program.raise(row, [positive(product)]));
        this.program.flip(product, [positive(product)]);
      }
    }
    return rows;
  }

  private addMinterm({ input, output }: Cube, rows: CoverRows): void {
    const number = parseInt(input || '0', 2);
    const index = Math.floor(number / BLOCK_PATTERNS);
    if (!this.minterms.has(index)) this.minterms.set(index, []);
    this.minterms.get(index)?.push({ pattern: number % BLOCK_PATTERNS, output, rows });
  }

  private loadMinterms(index: number): void {
    for (const { pattern, output, rows } of this.minterms.get(index) ?? []) {
      forEachMarkedRow(output, rows, (row) => setBit(this.block, row, pattern, 1));
    }
  }

  /** An absent row is all zeros. */
  private compare(a: number | undefined, b: number | undefined, cared: number[]): void {
    if (a !== undefined && b !== undefined) this.program.flip(a, [positive(b)]);
    const difference = a ?? b;
    if (difference === undefined) return;
    this.program.raise(this.differs, [positive(difference), negative(this.entangled), ...cared]);
  }
}

function literalsOf({ input }: Cube): number[] {
  const literals: number[] = [];
  for (let row = 0; row < input.length; row++) {
    if (input[row] !== '-') literals.push(input[row] === '0' ? negative(row) : positive(row));
  }
  return literals;
}

function forEachMarkedRow(output: string, rows: CoverRows, mark: (row: number) => void): void {
  for (let k = 0; k < output.length; k++) {
    if (output[k] === '1') mark(rows.on + k);
    if (output[k] === '-') mark(rows.dontCare + k);
    else if (output[k] !== '~') mark(rows.listed + k);
  }
}
