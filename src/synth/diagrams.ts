import { encodeFunction } from '../encode/function.js';
import type { Cover } from '../circuit/specification.js';
import { AND, imageOf, lastReaders, type Netlist } from '../circuit/netlist.js';
import { isNetlist } from '../circuit/boolean-function.js';
import { BddKernel, FALSE, TRUE } from '../bdd/kernel.js';
import type { Budget } from '../base/budget.js';
import { structuralOrder } from '../encode/variable-order.js';
import { Xag } from '../encode/xag.js';
import { TooLarge, type Target } from './target.js';

/** The methods recurse once for each input, and must stay within the stack. */
const MAX_INPUTS = 2000;
/** Up to here any order will do for a start, and sifting finds a good one. */
const FEW_INPUTS = 20;
/** A second pass saves up to a tenth of the nodes, but sifting is quadratic in the inputs. */
const SIFTED_TWICE = 256;

/** One BDD for each output. Variable i is input i. */
export interface Diagrams {
  readonly kernel: BddKernel;
  readonly roots: readonly number[];
}

/** A function as BDDs. The two parts have a kernel each, so that each has the order that suits it. */
export interface FunctionDiagrams {
  /** Small functions that are right wherever the outputs are cared for. */
  readonly values: Diagrams;
  readonly cares: Diagrams;
}

/** @throws TooLarge once the BDDs have more than `maxNodes` nodes. */
export function buildDiagrams(target: Target, maxNodes: number, budget: Budget): FunctionDiagrams {
  const inputs = target.inputs.length;
  if (inputs > MAX_INPUTS)
    throw new TooLarge(`the function has ${inputs} inputs, and the limit is ${MAX_INPUTS}`);
  const wide = inputs > FEW_INPUTS;
  const kernel = new BddKernel(inputs, {
    budget,
    order: wide ? inputOrder(target, budget) : undefined,
    autoSift: wide,
  });
  const { ones, cares } = isNetlist(target.body)
    ? buildNetlist(kernel, target.body, maxNodes)
    : buildCover(kernel, target.body, target.outputs, maxNodes);
  if (!wide && cares.some((care) => care !== TRUE)) kernel.sift([...ones, ...cares]);

  const known = new Map<string, number>();
  const simplified = ones.map((one, k) => simplify(kernel, one, cares[k], known));
  const chosen = kernel.nodeCount(simplified) < kernel.nodeCount(ones) ? simplified : ones;
  const own = new BddKernel(inputs, { budget, order: kernel.order });
  const roots = own.importNodes(kernel.exportNodes(chosen));
  for (let pass = inputs <= SIFTED_TWICE ? 2 : 1; pass > 0; pass--) own.sift(roots);
  return { values: { kernel: own, roots }, cares: { kernel, roots: cares } };
}

function inputOrder(target: Target, budget: Budget): number[] {
  const xag = new Xag(target.inputs.length, budget);
  const variables = target.inputs.map((_, input) => xag.variable(input));
  return structuralOrder(xag, encodeFunction(xag, target.body, variables, target.outputs.length).values);
}

/** Adds one node at a time, and lets the kernel collect those that have been read for the last time. */
function buildNetlist(
  kernel: BddKernel,
  netlist: Netlist,
  maxNodes: number,
): { ones: number[]; cares: number[] } {
  const {
    inputCount,
    size,
    kind,
    left,
    right,
    outputs,
    dontCares = new Int32Array(outputs.length),
  } = netlist;
  const lastReader = lastReaders(netlist, [...outputs, ...dontCares]);
  const images = new Int32Array(size).map((_, node) =>
    node > 0 && node <= inputCount ? kernel.variable(node - 1) : FALSE,
  );
  for (let node = inputCount + 1; node < size; node++) {
    if (lastReader[node] === 0) continue;
    const [f, g] = [imageOf(images, left[node]), imageOf(images, right[node])];
    images[node] = kind[node] === AND ? kernel.and(f, g) : kernel.xor(f, g);
    if (
      kernel.collectIfDue(() => images.filter((_, each) => lastReader[each] > node)) &&
      kernel.nodesInUse > maxNodes
    )
      throw new TooLarge(`the BDDs have more than ${maxNodes} nodes`);
  }
  const cares = Array.from(dontCares, (edge) => imageOf(images, edge) ^ 1);
  return { ones: Array.from(outputs, (edge) => imageOf(images, edge)), cares };
}

/** Adds one cube at a time, so that the kernel can collect and sift in between. */
function buildCover(
  kernel: BddKernel,
  { cubes, unlisted }: Cover,
  outputs: readonly string[],
  maxNodes: number,
): { ones: number[]; cares: number[] } {
  const [ones, zeros, open] = [0, 1, 2].map(() => outputs.map(() => FALSE));
  const sets = new Map([
    ['1', ones],
    ['-', open],
  ]);
  if (unlisted === 'dont-care') sets.set('0', zeros);
  let order = kernel.order;
  for (const { input, output } of cubes) {
    let product = TRUE;
    for (let level = order.length - 1; level >= 0; level--) {
      const mark = input[order[level]];
      if (mark !== '-') product = kernel.and(kernel.variable(order[level]) ^ Number(mark === '0'), product);
    }
    for (let k = 0; k < output.length; k++) {
      const set = sets.get(output[k]);
      if (set) set[k] = kernel.or(set[k], product);
    }
    if (!kernel.collectIfDue(() => [...ones, ...zeros, ...open])) continue;
    if (kernel.nodesInUse > maxNodes) throw new TooLarge(`the BDDs have more than ${maxNodes} nodes`);
    order = kernel.order;
  }
  const cares = open.map((dashes, k) =>
    kernel.and(dashes ^ 1, unlisted === 'zero' ? TRUE : kernel.or(ones[k], zeros[k])),
  );
  return { ones, cares };
}

/** Coudert and Madre's restrict: a function that is `f` where `care` holds, and usually smaller. */
function simplify(kernel: BddKernel, f: number, care: number, known: Map<string, number>): number {
  if (care === FALSE) return FALSE;
  if (care === TRUE || f <= TRUE) return f;
  const key = `${f} ${care}`;
  let result = known.get(key);
  if (result !== undefined) return result;
  if ((known.size & 0xfff) === 0) kernel.budget.poll();
  const variable = kernel.topVariable(f);
  const lead = kernel.levelOf(kernel.topVariable(care)) - kernel.levelOf(variable);
  const [care0, care1] = lead > 0 ? [care, care] : [kernel.low(care), kernel.high(care)];
  if (lead < 0) result = simplify(kernel, f, kernel.or(care0, care1), known);
  else if (care0 === FALSE) result = simplify(kernel, kernel.high(f), care1, known);
  else if (care1 === FALSE) result = simplify(kernel, kernel.low(f), care0, known);
  else {
    const low = simplify(kernel, kernel.low(f), care0, known);
    result = kernel.ite(kernel.variable(variable), simplify(kernel, kernel.high(f), care1, known), low);
  }
  known.set(key, result);
  return result;
}
