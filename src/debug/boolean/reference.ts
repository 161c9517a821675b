import { NetlistSimulator } from '../../simulate/netlist-simulator.js';
import { isNetlist, type BooleanFunction } from '../../circuit/boolean-function.js';
import { isSide, type Problem, type Side } from '../../problem/problem.js';
import type { Cover } from '../../circuit/specification.js';
import { ROW_WORDS } from '../../simulate/block.js';
import { Simulator } from '../../simulate/simulator.js';
import { allHold, copyRow, load, type Batch } from './batch.js';

/** The golden circuit leaves Boolean values on some input, so the search has to use amplitudes. */
export class NotBoolean extends Error {}

/** Evaluates a cover on a block of inputs. */
class CoverTable {
  private readonly literals: number[][];

  constructor(
    private readonly cover: Cover,
    private readonly outputs: number,
  ) {
    this.literals = cover.cubes.map(({ input }) =>
      [...input].flatMap((value, i) => (value === '-' ? [] : (i << 1) | (value === '0' ? 1 : 0))),
    );
  }

  /** Returns the outputs, and clears `cared` where they do not matter. */
  evaluate(inputs: Int32Array, cared: Int32Array): Int32Array {
    const values = new Int32Array(cared.length);
    const listed = new Int32Array(cared.length);
    this.literals.forEach((literals, cube) => {
      const { output } = this.cover.cubes[cube];
      for (let word = 0; word < ROW_WORDS; word++) {
        const inside = allHold(literals, inputs, word);
        for (let k = 0, at = word; k < this.outputs && inside !== 0; k++, at += ROW_WORDS) {
          if (output[k] === '1') values[at] |= inside;
          if (output[k] === '-') cared[at] &= ~inside;
          else if (output[k] !== '~') listed[at] |= inside;
        }
      }
    });
    if (this.cover.unlisted === 'dont-care') listed.forEach((bits, at) => (cared[at] &= bits));
    return values;
  }
}

type FunctionTable = CoverTable | NetlistSimulator;

function tableOf(body: BooleanFunction, outputs: number): FunctionTable {
  return isNetlist(body) ? new NetlistSimulator(body) : new CoverTable(body, outputs);
}

/** Says what the outputs should be. */
export class Reference {
  private readonly golden: FunctionTable | { readonly side: Side; readonly simulator: Simulator };
  private readonly care: FunctionTable[];

  constructor(private readonly problem: Problem) {
    const { b, care, outputCount } = problem;
    this.golden = isSide(b) ? { side: b, simulator: new Simulator(b.steps) } : tableOf(b, outputCount);
    this.care = care.filter((body) => body !== b).map((body) => tableOf(body, outputCount));
  }

  /** @throws NotBoolean */
  batch(inputs: Int32Array, words = ROW_WORDS): Batch {
    const cared = new Int32Array(this.problem.outputCount * ROW_WORDS).fill(-1);
    for (const table of this.care) table.evaluate(inputs, cared);
    if ('evaluate' in this.golden) {
      return { inputs, expected: this.golden.evaluate(inputs, cared), cared, words };
    }
    const { side, simulator } = this.golden;
    const { block, rows } = simulator;
    load(block.fill(0), side, inputs);
    simulator.run();
    const expected = new Int32Array(cared.length);
    side.outputs.forEach((line, k) => {
      copyRow(block, line, expected, k);
      for (let word = 0; simulator.fourValued && word < ROW_WORDS; word++) {
        const unclear =
          block[(rows.halves + line) * ROW_WORDS + word] | block[rows.entangled * ROW_WORDS + word];
        if (unclear & cared[k * ROW_WORDS + word]) throw new NotBoolean();
      }
    });
    return { inputs, expected, cared, words };
  }
}
