// The plain miter: a graph with a node for each operation of each gate, in their order, and nothing shared.
// Where its root is false, no control is halfway, so each line ends as exactly V^k|0⟩, and the cared outputs agree in k.
import type { Budget } from '../../base/budget.js';
import { isNetlist, type BooleanFunction } from '../../circuit/boolean-function.js';
import { AND, XOR, type Netlist } from '../../circuit/netlist.js';
import type { Cover } from '../../circuit/specification.js';
import { NOT, V, V_DAGGER } from '../../numbers/unitary.js';
import { hasGarbage } from '../../problem/comparison.js';
import { isSide, ONE, type Problem, type Side } from '../../problem/problem.js';
import { demand } from './refusal.js';

/** An edge is twice a node, plus 1 if negated. Node 0 is false, the inputs follow, and operands come first. */
export const FALSE = 0;
export const TRUE = 1;

export interface Gates {
  readonly inputCount: number;
  /** For every node; 0 for those that are no gates. */
  readonly kind: readonly number[];
  readonly left: readonly number[];
  readonly right: readonly number[];
}

export interface PlainMiter extends Gates {
  readonly root: number;
}

const inputEdge = (input: number): number => 2 * (input + 1);

class Builder {
  readonly kind: number[];
  readonly left: number[];
  readonly right: number[];

  constructor(
    readonly inputCount: number,
    private readonly budget: Budget,
  ) {
    [this.kind, this.left, this.right] = [0, 1, 2].map(() => new Array<number>(inputCount + 1).fill(0));
  }

  and(f: number, g: number): number {
    if (f === FALSE || g === FALSE) return FALSE;
    return f === TRUE ? g : g === TRUE ? f : this.add(AND, f, g);
  }

  or(f: number, g: number): number {
    return this.and(f ^ 1, g ^ 1) ^ 1;
  }

  xor(f: number, g: number): number {
    return f <= TRUE || g <= TRUE ? f ^ g : this.add(XOR, f & ~1, g & ~1) ^ ((f ^ g) & 1);
  }

  any(edges: readonly number[]): number {
    return edges.reduce((sum, edge) => this.or(sum, edge), FALSE);
  }

  private add(kind: number, left: number, right: number): number {
    if (this.kind.length % 16384 === 0) this.budget.poll();
    this.left.push(left);
    this.right.push(right);
    return 2 * (this.kind.push(kind) - 1);
  }
}

/** For each output, the two bits of k. */
interface Outputs {
  readonly high: readonly number[];
  readonly low: readonly number[];
}

/** @param halfway Takes the low bit of each control. */
function runCircuit(graph: Builder, { steps, inputs, outputs }: Side, halfway: number[]): Outputs {
  const high = Array.from(inputs, (source) =>
    source >= 0 ? inputEdge(source) : source === ONE ? TRUE : FALSE,
  );
  const low = high.map(() => FALSE);
  for (let step = 0; step < steps.count; step++) {
    const [operation, target] = [steps.operation[step], steps.target[step]];
    demand(operation <= V_DAGGER, 'a graph takes only gates built from NOT and V');
    let fires = TRUE;
    for (let c = steps.controlStart[step]; c < steps.controlStart[step + 1]; c++) {
      const line = steps.controls[c] >> 1;
      if (low[line] !== FALSE) halfway.push(low[line]);
      low[line] = FALSE;
      fires = graph.and(fires, high[line] ^ (steps.controls[c] & 1));
    }
    // Adding 1 carries out of a set low bit; subtracting 1 borrows from a clear one.
    const flips = operation === NOT ? fires : graph.and(fires, low[target] ^ (operation === V ? 0 : 1));
    high[target] = graph.xor(high[target], flips);
    if (operation !== NOT) low[target] = graph.xor(low[target], fires);
  }
  return { high: Array.from(outputs, (line) => high[line]), low: Array.from(outputs, (line) => low[line]) };
}

/** One output of a function. */
interface Column {
  readonly value: number;
  readonly dontCare: number;
}

function runCover(graph: Builder, { cubes, unlisted }: Cover, outputCount: number): Column[] {
  const products = cubes.map(({ input }) => {
    let product = TRUE;
    for (let i = 0; i < input.length; i++)
      if (input[i] !== '-') product = graph.and(product, inputEdge(i) ^ (input[i] === '0' ? 1 : 0));
    return product;
  });
  return Array.from({ length: outputCount }, (_, k) => {
    const where = (mark: string): number => graph.any(products.filter((_, c) => cubes[c].output[k] === mark));
    const value = where('1');
    const isUnlisted = unlisted === 'zero' ? FALSE : graph.or(value, where('0')) ^ 1;
    return { value, dontCare: graph.or(isUnlisted, where('-')) };
  });
}

function runNetlist(
  graph: Builder,
  { inputCount, size, kind, left, right, outputs, dontCares }: Netlist,
): Column[] {
  const edges = Array.from({ length: inputCount + 1 }, (_, node) => 2 * node);
  const copyOf = (edge: number): number => edges[edge >> 1] ^ (edge & 1);
  for (let node = inputCount + 1; node < size; node++) {
    const [f, g] = [copyOf(left[node]), copyOf(right[node])];
    edges.push(kind[node] === AND ? graph.and(f, g) : graph.xor(f, g));
  }
  return Array.from(outputs, (edge, k) => ({
    value: copyOf(edge),
    dontCare: copyOf(dontCares?.[k] ?? FALSE),
  }));
}

/** A graph whose root is false on every input only if the problem's sides are equivalent. */
export function plainMiter(problem: Problem, budget: Budget): PlainMiter {
  const { inputCount, outputCount, a, b, care, comparison, guardsGarbage } = problem;
  const seesSuperpositions = comparison !== 'function' || guardsGarbage === true;
  const hasSigns = !isSide(b) && isNetlist(b) && (b.phase ?? FALSE) > TRUE;
  demand(!hasSigns || !seesSuperpositions, 'a graph cannot show an expected phase');
  // Beside garbage, basis inputs do not tell the state of the outputs. They do tell the odds of outputs that are 0 or 1.
  demand(!hasGarbage(problem) || comparison !== 'state', 'basis inputs do not tell the state beside garbage');
  const needsBits = hasGarbage(problem) && seesSuperpositions;

  const graph = new Builder(inputCount, budget);
  const run = (body: BooleanFunction): Column[] =>
    isNetlist(body) ? runNetlist(graph, body) : runCover(graph, body, outputCount);
  const halfway: number[] = [];
  const first = runCircuit(graph, a, halfway);
  const columns = isSide(b) ? [] : run(b);
  const second = isSide(b)
    ? runCircuit(graph, b, halfway)
    : { high: columns.map(({ value }) => value), low: columns.map(() => FALSE) };
  const cares = care.map((body) => (body === b ? columns : run(body)));
  const cared = first.high.map((_, k) => graph.any(cares.map((each) => each[k].dontCare)) ^ 1);
  const differences = cared.map((isCared, k) => {
    const high = graph.xor(first.high[k], second.high[k]);
    const low = needsBits ? graph.or(first.low[k], second.low[k]) : graph.xor(first.low[k], second.low[k]);
    return graph.and(isCared, graph.or(high, low));
  });
  const root = graph.any([graph.and(graph.any(cared), graph.any(halfway)), ...differences]);
  return { inputCount, kind: graph.kind, left: graph.left, right: graph.right, root };
}
