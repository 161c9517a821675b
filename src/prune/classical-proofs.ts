import { BddKernel } from '../bdd/kernel.js';
import { bareCircuit, invertGates } from '../circuit/circuit.js';
import type { Gate } from '../circuit/gate.js';
import { lower } from '../circuit/steps.js';
import type { Budget } from '../base/budget.js';
import { SymbolicState } from '../encode/symbolic-state.js';
import { structuralOrder } from '../encode/variable-order.js';
import { imageOf, rebuild, Xag } from '../encode/xag.js';
import { BLOCK_BITS } from '../simulate/block.js';
import { Simulator } from '../simulate/simulator.js';
import { Lanes } from '../simulate/lanes.js';

// Exact answers about classical gates on the lines 0 to width - 1, all of them free.

/** A diagram of a small stretch takes about as long as this many gates on a block of states. */
const DIAGRAM_WORK = 8192;
/** Setting up the SIMD simulator takes about as long as this many gates on a block without it. */
const SIMD_WORK = 512;
/** Diagrams over so few lines are no smaller than their truth tables. */
const FEW_LINES = 16;

const blocksFor = (width: number): number => 2 ** Math.max(0, width - BLOCK_BITS);

/** Whether trying every state is the quicker proof. */
export function isEnumerable(width: number, gates: number): boolean {
  return width <= FEW_LINES || blocksFor(width) * Math.max(gates, width) <= DIAGRAM_WORK;
}

export function equalOnEveryState(
  a: readonly Gate[],
  b: readonly Gate[],
  width: number,
  budget: Budget,
): boolean {
  const miter = [...a, ...invertGates(b)];
  const blocks = blocksFor(width);
  const simulator =
    blocks > 1 && blocks * miter.length > SIMD_WORK
      ? new Simulator(lower(bareCircuit(width, miter)))
      : undefined;
  const start = new Lanes(width);
  for (let index = 0; index < blocks; index++) {
    if (index % 8 === 0) budget.poll();
    const { values } = start.enumerate(index);
    simulator?.block.set(values);
    simulator?.run();
    const end = simulator?.block ?? start.copy().run(miter).values;
    for (let at = 0; at < values.length; at++) if (values[at] !== end[at]) return false;
  }
  return true;
}

function outputsIn(xag: Xag, gates: readonly Gate[]): Int32Array {
  const steps = lower(bareCircuit(xag.inputCount, gates));
  const start = Array.from({ length: xag.inputCount }, (_, line) => xag.variable(line));
  return new SymbolicState(xag, start).run(steps).values;
}

/** BDDs of some functions of a graph, in the order that its structure suggests. */
function diagramsOf(xag: Xag, roots: readonly number[]): { kernel: BddKernel; edges: number[] } {
  const kernel = new BddKernel(xag.inputCount, { budget: xag.budget, order: structuralOrder(xag, roots) });
  const used = xag.cone(roots);
  const images = new Int32Array(xag.size);
  for (let node = 1; node < xag.size; node++) {
    if (!used[node]) continue;
    images[node] = node <= xag.inputCount ? kernel.variable(node - 1) : rebuild(xag, node, kernel, images);
  }
  return { kernel, edges: roots.map((root) => imageOf(images, root)) };
}

export function equalAsDiagrams(
  a: readonly Gate[],
  b: readonly Gate[],
  width: number,
  budget: Budget,
): boolean {
  const xag = new Xag(width, budget);
  const [first, second] = [outputsIn(xag, a), outputsIn(xag, b)];
  const differences = Array.from(first, (edge, line) => xag.xor(edge, second[line])).filter(Boolean);
  return differences.length === 0 || !diagramsOf(xag, differences).edges.some(Boolean);
}

/** Whether `line` is missing from the BDDs of all the lines that the gates target. */
export function isMissing(line: number, gates: readonly Gate[], width: number, budget: Budget): boolean {
  const xag = new Xag(width, budget);
  const outputs = outputsIn(xag, gates);
  const roots = [...new Set(gates.flatMap(({ targets }) => targets))].map((target) => outputs[target]);
  const { kernel, edges } = diagramsOf(xag, roots);
  return !kernel.support(edges).includes(line);
}
