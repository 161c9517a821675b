import { errorAtGate } from './gate-errors.js';
import { freeLines, keptLines, type Circuit } from '../circuit/circuit.js';
import { isFourValued } from '../circuit/gate-table.js';
import type { JobOptions } from '../base/job.js';
import { firstSteps, logicOf, lower, type Steps } from '../circuit/steps.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import type { DeclarationOptions } from '../problem/options.js';
import { redeclared } from '../problem/redeclared.js';
import type { FaultModel } from './models/fault.js';

/** What a tester can drive and see. By default constants are held and every output is observed. */
export interface TestMode extends DeclarationOptions {
  /** Drives the constant lines too. */
  readonly freeConstants?: boolean;
  /** Leaves the garbage outputs unobserved. It is the default where `garbage` is given. */
  readonly hideGarbage?: boolean;
}

/** Naming garbage for a test would mean nothing if it were still observed. */
export function hidesGarbage({ hideGarbage, garbage }: TestMode): boolean | undefined {
  return hideGarbage ?? (garbage === undefined ? undefined : true);
}

/** What every job on faults takes. */
export interface FaultOptions extends TestMode, JobOptions {
  readonly models: readonly FaultModel[];
}

/** A circuit under test, in one mode. */
export interface Subject {
  readonly circuit: Circuit;
  readonly steps: Steps;
  /** The first step of each gate, and then the number of steps. */
  readonly firstStep: Int32Array;
  /** The value that each line must start with, if any. */
  readonly held: readonly (0 | 1 | undefined)[];
  /** The lines that a test drives. */
  readonly inputs: readonly number[];
  /** The lines whose outputs are seen. */
  readonly observed: readonly number[];
  /** 1 for each step that can change what is seen. */
  readonly observable: Uint8Array;
  readonly fourValued: boolean;
}

function observableSteps(steps: Steps, observed: readonly number[], fourValued: boolean): Uint8Array {
  // A step also changes a control that is between 0 and 1, by entangling it.
  const observable = new Uint8Array(steps.count).fill(Number(fourValued));
  const matters = new Set(observed);
  for (let step = steps.count - 1; step >= 0; step--) {
    if (!matters.has(steps.target[step])) continue;
    observable[step] = 1;
    for (let c = steps.controlStart[step]; c < steps.controlStart[step + 1]; c++)
      matters.add(steps.controls[c] >> 1);
  }
  return observable;
}

/** @throws InputError if the circuit has a gate that no fault model covers. */
export function subjectOf(given: Circuit, mode: TestMode = {}): Subject {
  requireWellFormed({ circuit: given });
  const circuit = redeclared(given, mode);
  const { freeConstants } = mode;
  const { lines, gates } = circuit;
  const steps = lower(circuit);
  const logic = logicOf(steps);
  if (logic === 'quantum') {
    const index = gates.findIndex((gate) => !isFourValued(gate));
    const cause = `the fault models cover Toffoli, Fredkin, Peres, V and V+ gates, and not gate ${index}`;
    throw errorAtGate(circuit, index, cause);
  }
  const observed = hidesGarbage(mode) ? keptLines(circuit) : [...lines.keys()];
  const fourValued = logic === 'four-valued';
  return {
    circuit,
    steps,
    firstStep: firstSteps(steps, gates.length),
    held: lines.map(({ constant }) => (freeConstants ? undefined : constant)),
    inputs: freeConstants ? [...lines.keys()] : freeLines(circuit),
    observed,
    observable: observableSteps(steps, observed, fourValued),
    fourValued,
  };
}

/** The same test of a circuit with an injected fault, whose added lines are held and hidden. */
export function withCircuit(subject: Subject, circuit: Circuit): Subject {
  const steps = lower(circuit);
  const { held, observed, fourValued } = subject;
  return {
    ...subject,
    circuit,
    steps,
    firstStep: firstSteps(steps, circuit.gates.length),
    held: circuit.lines.map(({ constant }, line) => (line < held.length ? held[line] : constant)),
    observable: observableSteps(steps, observed, fourValued),
  };
}

export function observesAll({ circuit, observed }: Subject): boolean {
  return observed.length === circuit.lines.length;
}

/** Whether some detections may take a state vector to judge, which is slow and has no formula. */
export function mayEntangleUnseen(subject: Subject): boolean {
  return subject.fourValued && !observesAll(subject);
}

/** The pattern that holds the constants, and gives the k-th driven line `bit(k)`. */
export function patternWith({ held }: Subject, bit: (input: number) => number | string): string {
  let input = 0;
  return held.map((value) => value ?? bit(input++)).join('');
}
