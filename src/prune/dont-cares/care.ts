import { encodeCares } from '../../encode/function.js';
import { freeLines, type Circuit } from '../../circuit/circuit.js';
import type { Budget } from '../../base/budget.js';
import { orAll, TRUE } from '../../encode/algebra.js';
import { simulateNode, wordOf } from '../../encode/graph-simulation.js';
import { Xag } from '../../encode/xag.js';
import { countsPhase, hasGarbage, observesAll } from '../../problem/comparison.js';
import type { Problem } from '../../problem/problem.js';
import { ROW_WORDS } from '../../simulate/block.js';

/** Where each kept output matters, as functions in a graph over the free inputs. */
export interface CareFunctions {
  readonly xag: Xag;
  readonly outputs: Int32Array;
  /** Where any output matters. */
  readonly any: number;
}

/** Which inputs a circuit gets, and which of its outputs matter on them. */
export class Care {
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  private functions: CareFunctions | undefined;

  /** @param problem The circuit against itself. */
  constructor(
    readonly circuit: Circuit,
    readonly problem: Problem,
    private readonly budget: Budget,
  ) {
    this.inputs = freeLines(circuit);
    this.outputs = [...problem.a.outputs];
  }

  /** Whether every line matters on every state. Then every gate and control of a Boolean circuit does. */
  get isTotal(): boolean {
    const width = this.circuit.lines.length;
    return this.inputs.length === width && this.outputs.length === width && this.problem.care.length === 0;
  }

  /** Whether any change of the operator shows, so that every quantum gate and control matters too. */
  get seesOperator(): boolean {
    return this.isTotal && countsPhase(this.problem) && observesAll(this.problem);
  }

  /** Whether Boolean circuits agree once their outputs do. Under `state`, what a hidden line learns shows too. */
  get outputsSuffice(): boolean {
    return this.problem.comparison !== 'state' || !hasGarbage(this.problem);
  }

  /** Whether all lines are observed together or not at all, so that no change of state gets lost. */
  get seesEveryChange(): boolean {
    if (this.outputs.length < this.circuit.lines.length) return false;
    const { outputs } = (this.functions ??= this.encode());
    return outputs.every((edge) => edge === outputs[0]);
  }

  /** The functions in a new graph, which the caller may extend. */
  encode(): CareFunctions {
    const xag = new Xag(this.inputs.length, this.budget);
    const variables = this.inputs.map((_, input) => xag.variable(input));
    const outputs = new Int32Array(this.outputs.length).fill(TRUE);
    for (const body of this.problem.care) {
      const cares = encodeCares(xag, body, variables, outputs.length);
      cares.forEach((edge, k) => (outputs[k] = xag.and(outputs[k], edge)));
    }
    return { xag, outputs, any: orAll(xag, outputs) };
  }

  /** Fills one word of `masks`, a row for each output and a last for any, from that word of `block`. */
  evaluate(block: Int32Array, word: number, masks: Int32Array): void {
    const { xag, outputs, any } = (this.functions ??= this.encode());
    const values = new Int32Array(xag.size);
    this.inputs.forEach((line, input) => (values[input + 1] = block[line * ROW_WORDS + word]));
    for (let node = xag.inputCount + 1; node < xag.size; node++) simulateNode(xag, values, node);
    outputs.forEach((edge, k) => (masks[k * ROW_WORDS + word] = wordOf(values, edge)));
    masks[outputs.length * ROW_WORDS + word] = wordOf(values, any);
    this.budget.poll();
  }
}
