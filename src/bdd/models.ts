import { randomBelow } from '../base/random-bigint.js';
import type { Random } from '../base/random.js';
import type { DiagramStore } from '../dd/store.js';
import { FALSE, TRUE } from './core.js';
import type { BddNodeList } from './node-list.js';

/** Counts and samples the satisfying assignments of a node list's roots. */
export class ModelCounter {
  /** By node, the terminal first. */
  private readonly levels: number[];
  /** By node: the models of its plain edge, over the variables from its level down. */
  private readonly counts = [0n];
  private readonly variableCount: number;

  /** `levelOf` is the order that `list` was made under. */
  constructor(
    private readonly list: BddNodeList,
    levelOf: readonly number[],
    store: DiagramStore,
  ) {
    this.variableCount = levelOf.length;
    this.levels = [levelOf.length].concat(list.variables.map((variable) => levelOf[variable]));
    for (let i = 0; i < list.variables.length; i++) {
      store.tick();
      const below = this.levels[i + 1] + 1;
      this.counts.push(this.countFrom(list.lows[i], below) + this.countFrom(list.highs[i], below));
    }
  }

  /** Over all variables. `root` is an edge of the list. */
  count(root: number): bigint {
    return this.countFrom(root, 0);
  }

  /** A model of `root`, which is not FALSE. Each is exactly as likely as any other. */
  sample(root: number, random: Random): Uint8Array {
    const { variables, lows, highs } = this.list;
    const model = new Uint8Array(this.variableCount).map(() => random.word() >>> 31);
    // The rank picks the path. Variables that the path skips keep their random values.
    let rank = randomBelow(this.count(root), random);
    let level = 0;
    for (let edge = root; edge > TRUE;) {
      const node = edge >> 1;
      rank >>= BigInt(this.levels[node] - level);
      level = this.levels[node] + 1;
      const low = lows[node - 1] ^ (edge & 1);
      const lowCount = this.countFrom(low, level);
      const isHigh = rank >= lowCount;
      if (isHigh) rank -= lowCount;
      model[variables[node - 1]] = Number(isHigh);
      edge = isHigh ? highs[node - 1] ^ (edge & 1) : low;
    }
    return model;
  }

  /** The models of `edge` over the variables from `level` down. */
  private countFrom(edge: number, level: number): bigint {
    const plain = this.counts[edge >> 1] << BigInt(this.levels[edge >> 1] - level);
    return edge & 1 ? (1n << BigInt(this.variableCount - level)) - plain : plain;
  }
}

/** The paths to true of the list's first root, each as one of `0`, `1` and `-` for every variable. */
export function* listCubes(list: BddNodeList, variableCount: number): Generator<string> {
  const cube = new Array<string>(variableCount).fill('-');
  const path = [list.roots[0]];
  while (path.length > 0) {
    const edge = path[path.length - 1];
    if (edge <= TRUE) {
      if (edge !== FALSE) yield cube.join('');
      path.pop();
      continue;
    }
    // The cube itself records how far each node on the path has got.
    const entry = (edge >> 1) - 1;
    const variable = list.variables[entry];
    const tried = cube[variable];
    cube[variable] = tried === '-' ? '0' : tried === '0' ? '1' : '-';
    if (tried === '1') path.pop();
    else path.push((tried === '-' ? list.lows : list.highs)[entry] ^ (edge & 1));
  }
}
