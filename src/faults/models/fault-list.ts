import type { Circuit } from '../../circuit/circuit.js';
import { singleTarget } from '../../circuit/gate.js';
import { InputError } from '../../base/input-error.js';
import { Budget } from '../../base/budget.js';
import {
  binomial,
  classSize,
  membersOf,
  NO_LINES,
  type Fault,
  type FaultClass,
  type FaultModel,
} from './fault.js';
import { detailRange, MODELS } from './model-table.js';

/** Every fault of some models: each is either in `faults` or in one of the `classes`. */
export interface FaultList {
  /** By model, then by gate, which is the order that the engines walk fastest. */
  readonly faults: readonly Fault[];
  readonly classes: readonly FaultClass[];
}

/** How far classes are spelled out. */
export interface Listing {
  /** A class on more lines lists only its smallest members. A cell class may have half as many again. */
  readonly classLines: number;
  /** The members listed for one model. More make tables more detailed, and everything slower. */
  readonly members: number;
}

export const DEFAULT_LISTING: Listing = { classLines: 8, members: 200_000 };

/** About 500 MB of fault objects, before any table. */
const MAX_LISTED = 8_000_000;
const BYTES_PER_FAULT = 64;

function* positions(circuit: Circuit, model: FaultModel): Generator<[number, readonly number[] | undefined]> {
  const { on, counted, candidates } = MODELS[model];
  const count = circuit.gates.length + (on === 'wires' ? 1 : 0);
  for (let gate = 0; gate < count; gate++) yield [gate, (counted ?? candidates)?.(circuit, gate)];
}

function countSingles(circuit: Circuit, model: FaultModel): number {
  let count = 0;
  for (const [gate, lines] of positions(circuit, model)) {
    const [first, last] = detailRange(model, circuit, gate);
    count += (lines?.length ?? 1) * (last - first + 1);
  }
  return count;
}

function listSingles(circuit: Circuit, model: FaultModel, faults: Fault[], budget: Budget): void {
  const count = faults.length + countSingles(circuit, model);
  if (count > MAX_LISTED) {
    throw new InputError(`with ${model} this circuit has ${count} faults, and at most ${MAX_LISTED} fit`);
  }
  budget.checkMemory(count * BYTES_PER_FAULT);
  for (const [gate, candidates] of positions(circuit, model)) {
    budget.poll();
    const [first, last] = detailRange(model, circuit, gate);
    for (const lines of candidates?.map(singleTarget) ?? [NO_LINES]) {
      for (let detail = first; detail <= last; detail++) faults.push({ model, gate, lines, detail });
    }
  }
}

function wholeClasses(circuit: Circuit, model: FaultModel, least: number): FaultClass[] {
  const classes: FaultClass[] = [];
  for (const [gate, lines = NO_LINES] of positions(circuit, model)) {
    const [first, last] = detailRange(model, circuit, gate);
    for (let detail = first; detail <= last && lines.length >= least; detail++) {
      classes.push({ model, gate, lines, detail, least });
    }
  }
  return classes;
}

/** For each class, the size of the largest members to list: all of a small class, else the smallest or none. */
function listedSizes(classes: readonly FaultClass[], { classLines, members }: Listing): number[] {
  // No member of a cell class stands for another: each needs a test of its own.
  const widest = classes[0]?.least === 0 ? Math.floor(1.5 * classLines) : classLines;
  for (let width = widest; width >= 0; width--) {
    const count = ({ lines, least }: FaultClass): number =>
      lines.length <= width ? 2 ** lines.length - least : Number(binomial(lines.length, least));
    if (classes.reduce((sum, family) => sum + count(family), 0) <= members) {
      return classes.map(({ lines, least }) => (lines.length <= width ? lines.length : least));
    }
  }
  return classes.map(() => -1);
}

export function listFaults(
  circuit: Circuit,
  models: readonly FaultModel[],
  budget = new Budget(),
  listing = DEFAULT_LISTING,
): FaultList {
  const faults: Fault[] = [];
  const classes: FaultClass[] = [];
  for (const model of models) {
    const { least } = MODELS[model];
    if (least === undefined) {
      listSingles(circuit, model, faults, budget);
      continue;
    }
    const whole = wholeClasses(circuit, model, least);
    listedSizes(whole, listing).forEach((size, i) => {
      budget.poll();
      for (const member of membersOf(whole[i], size)) faults.push(member);
      if (size < whole[i].lines.length) classes.push({ ...whole[i], least: Math.max(least, size + 1) });
    });
  }
  return { faults, classes };
}

/** The number of faults in a list, or of those of one model. */
export function countFaults({ faults, classes }: FaultList, model?: FaultModel): bigint {
  const counts = (fault: Fault): boolean => model === undefined || fault.model === model;
  const listed = faults.reduce((sum, fault) => sum + Number(counts(fault)), 0);
  return classes.filter(counts).reduce((sum, family) => sum + classSize(family), BigInt(listed));
}
