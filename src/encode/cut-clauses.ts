// Clauses gate by gate propagate poorly: a multiplexer written as a ⊕ s·a ⊕ s·b tells a solver nothing until all
// three are known. So a small cone is given as one function of its leaves, by the prime cubes of its ones and zeros.
import { AND, type Graph } from '../circuit/netlist.js';

const MAX_LEAVES = 6;
/** A cut may widen this far on its way to a narrow one. */
const MAX_FRONTIER = 16;
const MAX_INNER = 128;
/** A cone may have so many clauses for each of its leaves. Wide sums have too many. */
const CUBES_PER_LEAF = 4;

/** The truth tables of five variables. */
export const VARIABLE_WORDS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** A cube has bit 2k for leaf k at 1, and bit 2k + 1 for it at 0. */
export interface CutFunction {
  readonly leaves: readonly number[];
  /** The cubes on which the node is 0, and those on which it is 1. */
  readonly cubes: readonly (readonly number[])[];
}

/** Minato and Morreale's irredundant cover between two truth tables. It returns the table that it covered. */
function cover(lower: bigint, upper: bigint, variables: number, prefix: number, cubes: number[]): bigint {
  if (lower === 0n) return 0n;
  const all = (1n << BigInt(1 << variables)) - 1n;
  if (upper === all) {
    cubes.push(prefix);
    return all;
  }
  const top = variables - 1;
  const half = BigInt(1 << top);
  const mask = all >> half;
  const [lower0, lower1, upper0, upper1] = [lower & mask, lower >> half, upper & mask, upper >> half];
  const at0 = cover(lower0 & ~upper1, upper0, top, prefix | (2 << (2 * top)), cubes);
  const at1 = cover(lower1 & ~upper0, upper1, top, prefix | (1 << (2 * top)), cubes);
  const both = cover((lower0 & ~at0) | (lower1 & ~at1), upper0 & upper1, top, prefix, cubes);
  return at0 | both | ((at1 | both) << half);
}

/** Chooses a cut below each node of a growing graph, and keeps it. */
export class CutFunctions {
  private readonly known = new Map<number, CutFunction>();
  private readonly covers = new Map<string, number[][]>();

  /** @param isShared Whether several others use a node. It is then opened only where that adds no leaf. */
  constructor(
    private readonly graph: Graph,
    private readonly isShared: (node: number) => boolean,
  ) {}

  of(node: number): CutFunction {
    let found = this.known.get(node);
    if (!found) this.known.set(node, (found = this.choose(node)));
    return found;
  }

  private choose(root: number): CutFunction {
    const { left, right, inputCount } = this.graph;
    const [leaves, inner] = [[root], [] as number[]];
    const cuts: { leaves: number[]; depth: number }[] = [];
    const isNew = (edge: number): number => Number(!leaves.includes(edge >> 1) && !inner.includes(edge >> 1));
    for (let node = root; node > 0 && inner.length < MAX_INNER && leaves.length <= MAX_FRONTIER;) {
      leaves.splice(leaves.indexOf(node), 1);
      inner.push(node);
      for (const edge of [left[node], right[node]]) if (isNew(edge)) leaves.push(edge >> 1);
      if (leaves.length <= MAX_LEAVES) cuts.push({ leaves: [...leaves], depth: inner.length });
      node = 0;
      for (const leaf of leaves) {
        if (leaf <= inputCount || leaf < node) continue;
        if (!this.isShared(leaf) || isNew(left[leaf]) + isNew(right[leaf]) === 0) node = leaf;
      }
    }
    for (let i = cuts.length - 1; ; i--) {
      const { leaves, depth } = cuts[i];
      const cubes = this.cubesOf(leaves, inner.slice(0, depth));
      if (i === 0 || cubes[0].length + cubes[1].length <= CUBES_PER_LEAF * leaves.length)
        return { leaves, cubes };
    }
  }

  private cubesOf(leaves: readonly number[], inner: number[]): number[][] {
    const { kind, left, right } = this.graph;
    inner.sort((x, y) => x - y);
    const words = (leaves.length > 5 ? [0, -1] : [0]).map((sixth) => {
      const values = new Map(leaves.map((leaf, k) => [leaf, VARIABLE_WORDS[k] ?? sixth]));
      const valueOf = (edge: number): number => (values.get(edge >> 1) as number) ^ -(edge & 1);
      for (const node of inner) {
        const [a, b] = [valueOf(left[node]), valueOf(right[node])];
        values.set(node, kind[node] === AND ? a & b : a ^ b);
      }
      return valueOf(inner[inner.length - 1] << 1) >>> 0;
    });
    const key = words.join();
    let cubes = this.covers.get(key);
    if (!cubes) {
      const ones = BigInt(words[0]) | (BigInt(words.at(-1) as number) << 32n);
      cubes = [[], []];
      [BigInt.asUintN(64, ~ones), ones].forEach((table, value) =>
        cover(table, table, 6, 0, (cubes as number[][])[value]),
      );
      this.covers.set(key, cubes);
    }
    return cubes;
  }
}
