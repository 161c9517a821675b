import { EXACT } from '../../numbers/cyclotomic.js';
import { stateRunner } from '../simulation/entangled.js';
import { range } from '../../base/range.js';
import { countOnes, getBit, ROW_WORDS } from '../../simulate/block.js';
import { BitMatrix } from '../bit-matrix.js';
import type { Fault } from '../models/fault.js';
import { blockOf } from '../patterns.js';
import type { Subject } from '../subject.js';
import type { Observation } from './observations.js';
import { fewestWrongBits } from './output-states.js';
import type { Responder } from './responder.js';
import { NO_FAULT, type Suspect } from './suspect.js';

/** How far a fault is from explaining the observations. */
export interface Distance {
  readonly fault: Fault;
  /** The responses that the fault cannot give. */
  readonly responses: number;
  /** The wrong output bits in them. */
  readonly bits: number;
}

/** Some observations, to hold faults against. A random output counts as explained by any value it can take. */
export class Evidence {
  /** The observations that a fault-free device cannot give. */
  readonly failing = new Set<Observation>();
  private readonly subject: Subject;
  private readonly inputs: readonly string[];

  constructor(
    private readonly responder: Responder,
    readonly observations: readonly Observation[],
  ) {
    this.subject = responder.subject;
    this.inputs = observations.map(({ input }) => input);
    for (const block of this.blocks()) {
      for (const p of this.mismatch(NO_FAULT, block).wrong.ones(0)) this.failing.add(block.observations[p]);
    }
  }

  /** For each fault, some of the responses that it cannot give, told by its row of the fault table alone. */
  leastDistances(faults: readonly Fault[]): Int32Array {
    const least = new Int32Array(faults.length);
    // A test that detects a fault in a V/V+ circuit may still pass by chance.
    const mustFail = this.subject.fourValued ? 0 : -1;
    for (const block of this.blocks()) {
      const failing = this.mismatch(NO_FAULT, block).wrong.words;
      const detected = new Int32Array(failing.length);
      faults.forEach((fault, i) => {
        this.responder.simulator.detect(fault, detected);
        for (let w = 0; w < failing.length; w++) {
          least[i] += countOnes((failing[w] & ~detected[w]) | (detected[w] & ~failing[w] & mustFail));
        }
      });
    }
    return least;
  }

  /** A row for each fault: the observations that it cannot give. */
  unexplained(faults: readonly Fault[]): BitMatrix {
    const matrix = new BitMatrix(faults.length, this.observations.length, this.responder.budget);
    let word = 0;
    for (const block of this.blocks()) {
      faults.forEach((fault, row) => matrix.row(row).set(this.mismatch(fault, block).wrong.words, word));
      word += this.responder.words;
    }
    return matrix;
  }

  private distances(faults: readonly Fault[]): Distance[] {
    const distances = faults.map((fault) => ({ fault, responses: 0, bits: 0 }));
    for (const block of this.blocks()) {
      for (const distance of distances) {
        const { wrong, bits } = this.mismatch(distance.fault, block);
        distance.responses += wrong.count(0);
        distance.bits += bits;
      }
    }
    return distances;
  }

  /** Of faults with these {@link leastDistances}, those that explain every observation. */
  explaining(faults: readonly Fault[], least = this.leastDistances(faults)): Fault[] {
    const possible = faults.filter((_, i) => least[i] === 0);
    if (this.failing.size === 0 && !this.subject.fourValued) return possible;
    return this.distances(possible).flatMap(({ fault, responses }) => (responses === 0 ? fault : []));
  }

  /** The `count` nearest faults. They are simulated by rising least distance, until no other can be nearer. */
  nearest(faults: readonly Fault[], least: Int32Array, count: number): Distance[] {
    const order = range(faults.length).sort((a, b) => least[a] - least[b]);
    let nearest: Distance[] = [];
    for (let from = 0, size = count; from < order.length; from += size, size *= 2) {
      const limit = nearest[count - 1]?.responses ?? Infinity;
      const batch = order.slice(from, from + size).filter((i) => least[i] <= limit);
      if (batch.length === 0) break;
      nearest = nearest
        .concat(this.distances(batch.map((i) => faults[i])))
        .sort((a, b) => a.responses - b.responses || a.bits - b.bits)
        .slice(0, count);
    }
    return nearest;
  }

  private *blocks(): Generator<Block> {
    for (const first of this.responder.blocks(this.inputs)) {
      const observations = this.observations.slice(first, first + this.responder.patterns.length);
      yield {
        observations,
        outputs: blockOf(
          observations.map(({ output }) => output),
          this.subject.steps.lines,
        ),
      };
    }
  }

  private mismatch(suspect: Suspect, { observations, outputs }: Block): { wrong: BitMatrix; bits: number } {
    const { values, halves, unsure } = this.responder.respond(suspect);
    const wrong = new BitMatrix(1, observations.length);
    let bits = 0;
    for (const line of this.subject.observed) {
      for (let w = 0, at = line * ROW_WORDS; w < wrong.stride; w++, at++) {
        const differing = (values[at] ^ outputs[at]) & ~halves[at] & ~unsure[w];
        wrong.words[w] |= differing;
        bits += countOnes(differing);
      }
    }
    if (unsure.every((word) => word === 0)) return { wrong, bits };
    const run = stateRunner(this.subject, suspect, this.responder.budget);
    observations.forEach(({ input, output }, p) => {
      const fewest = getBit(unsure, 0, p) && fewestWrongBits(run(EXACT, input), output);
      if (fewest > 0) wrong.set(0, p);
      bits += fewest;
    });
    return { wrong, bits };
  }
}

/** The observations whose inputs are loaded, and their outputs as a block. */
interface Block {
  readonly observations: readonly Observation[];
  readonly outputs: Int32Array;
}
