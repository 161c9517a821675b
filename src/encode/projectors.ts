// Diagonal QMDDs that keep the inputs on which an output of a cover or a netlist has some value.
import { BddKernel } from '../bdd/kernel.js';
import { isNetlist, type BooleanFunction } from '../circuit/boolean-function.js';
import { AND, imageOf, type Netlist } from '../circuit/netlist.js';
import type { Cover } from '../circuit/specification.js';
import { IDENTITY, ZERO } from '../qmdd/core.js';
import type { QmddKernel } from '../qmdd/kernel.js';
import { elementary, FREE } from '../qmdd/transforms.js';
import { FALSE, TRUE } from './algebra.js';

const UNKNOWN = -1;

/** The projector on the inputs in no cube whose entry for `output` is among `marks`. */
function outsideCubes(
  kernel: QmddKernel,
  { cubes }: Cover,
  output: number,
  marks: string,
  inputLevels: readonly number[],
): number {
  const blocks = new Int8Array(inputLevels.reduce((levels, level) => Math.max(levels, level + 1), 0)).fill(
    FREE,
  );
  let outside = IDENTITY;
  for (const cube of cubes) {
    if (!marks.includes(cube.output[output])) continue;
    inputLevels.forEach(
      (level, i) => (blocks[level] = cube.input[i] === '-' ? FREE : 3 * Number(cube.input[i])),
    );
    outside = kernel.subtract(outside, kernel.multiply(outside, elementary(kernel, blocks)));
  }
  return outside;
}

/** A netlist's nodes as BDDs whose variables are the levels. They outlast a QMDD operation that is broken off. */
class NetlistBdds {
  private readonly bdd: BddKernel;
  private readonly images: Int32Array;

  constructor(
    private readonly netlist: Netlist,
    inputLevels: readonly number[],
  ) {
    this.bdd = new BddKernel(inputLevels.reduce((levels, level) => Math.max(levels, level + 1), 0));
    this.images = new Int32Array(netlist.size).fill(UNKNOWN);
    this.images[0] = FALSE;
    inputLevels.forEach((level, input) => (this.images[input + 1] = this.bdd.variable(level)));
  }

  /** The projector on the inputs where an edge is false. */
  whereFalse(kernel: QmddKernel, edge: number): number {
    const { bdd } = this;
    const projectors = new Map([
      [FALSE, IDENTITY],
      [TRUE, ZERO],
    ]);
    const root = this.build(kernel, edge);
    for (const stack = [root]; stack.length > 0;) {
      const f = stack[stack.length - 1];
      if (projectors.has(f)) {
        stack.pop();
        continue;
      }
      const [low, high] = [projectors.get(bdd.low(f)), projectors.get(bdd.high(f))];
      if (low === undefined || high === undefined) stack.push(bdd.low(f), bdd.high(f));
      else projectors.set(f, kernel.node(bdd.topVariable(f), low, ZERO, ZERO, high));
      kernel.spend(1);
    }
    return projectors.get(root) as number;
  }

  private build(kernel: QmddKernel, edge: number): number {
    const { bdd, images } = this;
    const { kind, left, right } = this.netlist;
    bdd.budget = kernel.store.budget;
    for (const stack = [edge >> 1]; stack.length > 0;) {
      const node = stack[stack.length - 1];
      if (images[node] !== UNKNOWN) stack.pop();
      else if (images[left[node] >> 1] === UNKNOWN) stack.push(left[node] >> 1);
      else if (images[right[node] >> 1] === UNKNOWN) stack.push(right[node] >> 1);
      else {
        const [f, g, before] = [imageOf(images, left[node]), imageOf(images, right[node]), bdd.nodesInUse];
        images[node] = kind[node] === AND ? bdd.and(f, g) : bdd.xor(f, g);
        kernel.spend(1 + bdd.nodesInUse - before);
      }
    }
    return imageOf(images, edge);
  }
}

/** By the list of levels, which lives as long as one engine's run. */
const known = new WeakMap<readonly number[], Map<Netlist, NetlistBdds>>();

function bddsOf(netlist: Netlist, inputLevels: readonly number[]): NetlistBdds {
  const byNetlist = known.get(inputLevels) ?? new Map<Netlist, NetlistBdds>();
  const bdds = byNetlist.get(netlist) ?? new NetlistBdds(netlist, inputLevels);
  known.set(inputLevels, byNetlist.set(netlist, bdds));
  return bdds;
}

/** The projector on the inputs where an output is not 1. */
export function whereOff(
  kernel: QmddKernel,
  body: BooleanFunction,
  output: number,
  inputLevels: readonly number[],
): number {
  return isNetlist(body)
    ? bddsOf(body, inputLevels).whereFalse(kernel, body.outputs[output])
    : outsideCubes(kernel, body, output, '1', inputLevels);
}

/** The projector on the inputs where an output matters. */
export function whereCared(
  kernel: QmddKernel,
  body: BooleanFunction,
  output: number,
  inputLevels: readonly number[],
): number {
  if (isNetlist(body)) return bddsOf(body, inputLevels).whereFalse(kernel, body.dontCares?.[output] ?? FALSE);
  const care = outsideCubes(kernel, body, output, '-', inputLevels);
  if (body.unlisted === 'zero') return care;
  return kernel.subtract(care, kernel.multiply(care, outsideCubes(kernel, body, output, '01', inputLevels)));
}
