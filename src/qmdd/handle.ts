import { Complex } from 'complex.js';
import { Random } from '../base/random.js';
import { checkCount, checkSampling, show } from '../dd/arguments.js';
import type { Session } from '../dd/session.js';
import { WeightOverflow } from '../numbers/field.js';
import { IDENTITY, MAX_LEVELS, ZERO } from './core.js';
import { differenceUpToFactor, entryAt, longestColumn } from './entries.js';
import { checkAngle, checkedGate, type QmddGate } from './gates.js';
import type { KernelGate, QmddKernel } from './kernel.js';
import { sampleRows, traceOf } from './measure.js';
import { listNodes, type QmddNodeList } from './node-list.js';
import type { Qmdd, QmddIndex, QmddScalar } from './qmdd.js';
import { adjoint, kronecker } from './transforms.js';

const MAX_DENSE_BITS = 24;

export type Shape = Pick<Qmdd, 'kind' | 'qubits'>;

export function weightOf({ weights }: QmddKernel, scalar: QmddScalar, angle = 0): number {
  const parts = typeof scalar === 'number' ? { re: scalar, im: 0 } : scalar;
  if (!Number.isFinite(parts?.re) || !Number.isFinite(parts?.im)) {
    throw new RangeError(`expected a finite number or { re, im }, got ${show(scalar)}`);
  }
  checkAngle('the angle', angle, weights.exact);
  return weights.of(parts, angle);
}

export function bitsOf(index: QmddIndex, qubits: number): Uint8Array {
  const isNumber = typeof index === 'bigint' || Number.isSafeInteger(index);
  const text = isNumber ? (index ? index.toString(2) : '').padStart(qubits, '0') : index;
  if (typeof text !== 'string' || text.length !== qubits || /[^01]/.test(text)) {
    throw new RangeError(
      `an index is ${qubits} digits 0 or 1, or an integer below 2^${qubits}, got ${show(index)}`,
    );
  }
  return Uint8Array.from(text, Number);
}

/** Checks arguments, and leaves the work to the kernel. */
export class QmddHandle implements Qmdd {
  readonly #session: Session<QmddKernel>;
  readonly #shape: Shape;

  constructor(session: Session<QmddKernel>, { kind, qubits }: Shape, edge: number) {
    this.#session = session;
    this.#shape = { kind, qubits };
    session.roots.hold(this, edge);
  }

  get kind(): Shape['kind'] {
    return this.#shape.kind;
  }

  get qubits(): number {
    return this.#shape.qubits;
  }

  get isZero(): boolean {
    return this.#edgeOf(this) === ZERO;
  }

  apply(gate: QmddGate): Qmdd {
    return this.#applyFrom('left', gate);
  }

  applyRight(gate: QmddGate): Qmdd {
    this.#require('matrix', 'applyRight');
    return this.#applyFrom('right', gate);
  }

  multiply(other: Qmdd): Qmdd {
    this.#require('matrix', 'multiply');
    const g = this.#operand(other, { qubits: this.qubits });
    return this.#derive((kernel, f) => kernel.multiply(f, g), other);
  }

  add(other: Qmdd): Qmdd {
    return this.#derive((kernel, f) => kernel.add(f, this.#operand(other)));
  }

  subtract(other: Qmdd): Qmdd {
    return this.#derive((kernel, f) => kernel.subtract(f, this.#operand(other)));
  }

  scale(factor: QmddScalar, angle = 0): Qmdd {
    return this.#derive((kernel, f) => kernel.scale(f, weightOf(kernel, factor, angle)));
  }

  adjoint(): Qmdd {
    this.#require('matrix', 'adjoint');
    return this.#derive(adjoint);
  }

  kronecker(other: Qmdd): Qmdd {
    const g = this.#operand(other, { kind: this.kind });
    const qubits = this.qubits + other.qubits;
    checkCount('the number of qubits', qubits, MAX_LEVELS);
    return this.#derive((kernel, f) => kronecker(kernel, f, this.qubits, g), { kind: this.kind, qubits });
  }

  equals(other: Qmdd): boolean {
    return this.#run((kernel, f) => kernel.equal(f, this.#operand(other)));
  }

  isProportionalTo(other: Qmdd): boolean {
    const g = this.#operand(other);
    return this.#run((kernel, f) => {
      if (f === ZERO || g === ZERO) return f === g;
      return differenceUpToFactor(kernel, f, g, longestColumn(kernel, f, this.qubits)) === ZERO;
    });
  }

  entry(row: QmddIndex, column?: QmddIndex): Complex {
    if ((column === undefined) !== (this.kind === 'vector')) {
      throw new TypeError(
        `an entry of a ${this.kind} takes a row and ${this.kind === 'vector' ? 'no' : 'a'} column`,
      );
    }
    const [rowBits, columnBits] = [bitsOf(row, this.qubits), bitsOf(column ?? 0, this.qubits)];
    return this.#run((kernel, f) => complexOf(kernel, entryAt(kernel, f, rowBits, columnBits)));
  }

  toArray(): Complex[] {
    const { qubits } = this;
    const width = this.kind === 'vector' ? 1 : 2 ** qubits;
    if (width * 2 ** qubits > 2 ** MAX_DENSE_BITS) {
      throw new RangeError(`a ${this.kind} on ${qubits} qubits has more than 2^${MAX_DENSE_BITS} entries`);
    }
    return this.#run((kernel, f) => {
      const entries = new Array<Complex>(width * 2 ** qubits).fill(Complex.ZERO);
      const fill = (edge: number, level: number, row: number, column: number): void => {
        kernel.store.tick();
        if (edge === ZERO) return;
        if (level === qubits) entries[row * width + column] = complexOf(kernel, kernel.weight(edge));
        for (let index = 0; index < 4 && level < qubits; index++) {
          fill(kernel.block(edge, level, index), level + 1, 2 * row + (index >> 1), 2 * column + (index & 1));
        }
      };
      fill(f, 0, 0, 0);
      return entries;
    });
  }

  trace(): Complex {
    this.#require('matrix', 'trace');
    const trace = this.#run((kernel, f) => kernel.weights.approximate(traceOf(kernel, f, this.qubits)));
    if (Number.isFinite(trace.re) && Number.isFinite(trace.im)) return new Complex(trace);
    throw new WeightOverflow('the trace is too large for a double: scale the matrix first');
  }

  innerProduct(other: Qmdd): Complex {
    this.#require('vector', 'innerProduct');
    return this.#run((kernel, f) => complexOf(kernel, this.#overlap(kernel, f, this.#operand(other))));
  }

  probabilityOfOne(qubit: number): number {
    this.#require('vector', 'probabilityOfOne');
    checkCount('a qubit', qubit, this.qubits - 1);
    if (this.isZero) throw new RangeError('the zero vector has no probabilities');
    return this.#run((kernel, f) => {
      const ones = kernel.multiply(kernel.node(qubit, ZERO, ZERO, ZERO, IDENTITY), f);
      const [part, whole] = [ones, f].map((g) => complexOf(kernel, this.#overlap(kernel, g, g)).re);
      return part / whole;
    });
  }

  sample(count: number, { seed = 1 }: { readonly seed?: number } = {}): string[] {
    this.#require('vector', 'sample');
    checkSampling(count, seed);
    if (this.isZero) throw new RangeError('the zero vector has no probabilities');
    return this.#run((kernel, f) => sampleRows(kernel, f, count, new Random(seed)));
  }

  nodeCount(): number {
    return this.#run((kernel, f) => kernel.reachable(f).length);
  }

  toNodeList(): QmddNodeList {
    return this.#run((kernel, f) => listNodes(kernel, f, this.kind === 'vector'));
  }

  copy(): Qmdd {
    return new QmddHandle(this.#session, this, this.#edgeOf(this));
  }

  release(): void {
    this.#session.roots.release(this);
  }

  #applyFrom(side: KernelGate['side'], gate: QmddGate): Qmdd {
    const checked = checkedGate(gate, side, this.qubits, this.#session.kernel.weights.exact);
    return this.#derive((kernel, f) => kernel.apply(checked, f));
  }

  #overlap(kernel: QmddKernel, f: number, g: number): number {
    const origin = new Uint8Array(this.qubits);
    return entryAt(kernel, kernel.multiply(adjoint(kernel, f), g), origin, origin);
  }

  #edgeOf(handle: Qmdd): number {
    return this.#session.roots.edgeOf(handle);
  }

  #operand(other: Qmdd, like: Partial<Shape> = this): number {
    const edge = this.#edgeOf(other);
    if (other.kind === (like.kind ?? other.kind) && other.qubits === (like.qubits ?? other.qubits))
      return edge;
    const [own, given] = [this, other].map(({ kind, qubits }) => `a ${kind} on ${qubits} qubits`);
    throw new RangeError(`${own} does not go with ${given}`);
  }

  #require(kind: Shape['kind'], method: string): void {
    if (this.kind !== kind) throw new TypeError(`${method} needs a ${kind}, and this is a ${this.kind}`);
  }

  #run<T>(operation: (kernel: QmddKernel, f: number) => T): T {
    return this.#session.run((kernel) => operation(kernel, this.#edgeOf(this)));
  }

  #derive(operation: (kernel: QmddKernel, f: number) => number, shape: Shape = this): Qmdd {
    return new QmddHandle(this.#session, shape, this.#run(operation));
  }
}

function complexOf({ weights }: QmddKernel, weight: number): Complex {
  return new Complex(weights.approximate(weight));
}
