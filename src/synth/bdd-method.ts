import { FALSE, TRUE } from '../bdd/kernel.js';
import type { Circuit } from '../circuit/circuit.js';
import { control, renameLines, toffoli, type Control, type Gate } from '../circuit/gate.js';
import type { Diagrams } from './diagrams.js';
import { standardLines, type Target } from './target.js';

const opposite = ({ line, positive }: Control): Control => control(line, !positive);

/**
 * After Wille and Drechsler: each node of the BDDs is computed on a line, from the bottom up. A node
 * that is its children's last reader takes over a line of theirs where it can. Inputs are left as they are.
 */
export function bddCircuit(target: Target, diagrams: Diagrams): Circuit {
  const mapper = new NodeMapper(diagrams);
  const outputs = mapper.map();
  // The outputs go last and in their order, so that they also match by position.
  const isOutput = new Set(outputs);
  const position = new Int32Array(mapper.width);
  [...position.keys()]
    .filter((line) => !isOutput.has(line))
    .concat(outputs)
    .forEach((line, at) => (position[line] = at));
  const gates = mapper.gates.map((gate) => renameLines(gate, position));
  return { lines: standardLines(target, mapper.width), gates };
}

class NodeMapper {
  readonly gates: Gate[] = [];
  width: number;
  private readonly inputs: number;
  /** By node: how many nodes and outputs have yet to read it. */
  private readonly readers = new Map<number, number>();
  /** By node: the control that holds exactly where the node is true. */
  private readonly places = new Map<number, Control>();

  constructor(private readonly diagrams: Diagrams) {
    this.width = this.inputs = diagrams.kernel.variableCount;
  }

  /** Emits the gates, and returns each output's line. */
  map(): number[] {
    const { kernel, roots } = this.diagrams;
    const count = (edge: number): void => {
      if (edge > TRUE) this.readers.set(edge >> 1, (this.readers.get(edge >> 1) ?? 0) + 1);
    };
    roots.forEach(count);
    for (const node of this.readers.keys()) {
      const [low, high] = [kernel.low(node << 1), kernel.high(node << 1)];
      count(low);
      if (low >> 1 !== high >> 1) count(high);
    }
    const level = (node: number): number => kernel.levelOf(kernel.topVariable(node << 1));
    for (const node of [...this.readers.keys()].sort((x, y) => level(y) - level(x))) {
      if ((this.places.size & 0xfff) === 0) kernel.budget.poll();
      this.places.set(node, this.compute(node << 1));
    }
    return roots.map((root) => this.output(root));
  }

  private compute(edge: number): Control {
    const { kernel } = this.diagrams;
    const select = control(kernel.topVariable(edge));
    // A plain edge's low child is never TRUE.
    const [low, high] = [kernel.low(edge), kernel.high(edge)];
    if (low === FALSE && high === TRUE) return select;
    if (low === FALSE) return this.fresh([select, this.read(high).place]);
    const { place, spare } = this.read(low);
    if (high === FALSE) return this.fresh([opposite(select), place]);
    if (high === TRUE) return opposite(this.fresh([opposite(select), opposite(place)]));
    if (high !== (low ^ 1)) return this.multiplex(select, { place, spare }, this.read(high));
    const sum = spare ? place : this.fresh([place]);
    this.gates.push(toffoli([select], sum.line));
    return sum;
  }

  private multiplex(select: Control, low: Operand, high: Operand): Control {
    if (low.spare && high.spare) {
      if (low.place.positive !== high.place.positive) this.gates.push(toffoli([], high.place.line));
      this.gates.push({ kind: 'fredkin', controls: [select], targets: [low.place.line, high.place.line] });
      return low.place;
    }
    if (low.spare) return this.multiplex(opposite(select), high, low);
    // low XOR select·(low XOR high), with the inner sum on the high line for as long as it is needed.
    const result = this.fresh([low.place]);
    const difference = toffoli([low.place], high.place.line);
    this.gates.push(difference, toffoli([select, high.place], result.line));
    if (!high.spare) this.gates.push(difference);
    return result;
  }

  private output(root: number): number {
    if (root <= TRUE) return root === TRUE ? this.fresh([]).line : this.width++;
    const { place, spare } = this.read(root);
    if (!spare) return this.fresh([place]).line;
    if (!place.positive) this.gates.push(toffoli([], place.line));
    return place.line;
  }

  private read(edge: number): Operand {
    const left = (this.readers.get(edge >> 1) as number) - 1;
    this.readers.set(edge >> 1, left);
    const place = this.places.get(edge >> 1) as Control;
    return { place: edge & 1 ? opposite(place) : place, spare: left === 0 && place.line >= this.inputs };
  }

  /** A new line with the product of `controls`. */
  private fresh(controls: Control[]): Control {
    this.gates.push(toffoli(controls, this.width));
    return control(this.width++);
  }
}

/** A computed function. Its line is `spare` if nothing will read it again. */
interface Operand {
  readonly place: Control;
  readonly spare: boolean;
}
