import type { Gate } from '../../circuit/gate.js';
import type { Steps } from '../../circuit/steps.js';
import { ROW_WORDS } from '../../simulate/block.js';
import { Simulator } from '../../simulate/simulator.js';
import { Lanes } from '../../simulate/lanes.js';
import { showingCube } from '../omission.js';
import type { Care } from './care.js';
import type { TestSet } from './test-set.js';

/** One block of the test set on its way through the circuit. */
interface Run {
  /** Before the gate that the sweep has come to. */
  readonly state: Lanes;
  /** The kept outputs, a row each; then their halves, if there are V gates. */
  readonly expected: Int32Array;
  /** The lanes on which some output matters and no control is halfway. */
  readonly valid: Int32Array;
}

/** What simulation leaves open about leaving out one part of a gate. */
export interface Suspect {
  readonly part: number;
  /** Whether some input that matters reached its cube. */
  reached: boolean;
}

/**
 * Simulates omissions, gate by gate from the first. Only gates that it has come to may change, so the
 * rest of the circuit is always a stretch of the one program that is compiled at the start.
 */
export class FaultSweep {
  private readonly simulator: Simulator;
  private readonly runs: Run[];
  private readonly seesEveryChange: boolean;
  private readonly differs = new Int32Array(ROW_WORDS);
  private readonly scratch: Lanes;
  /** For each line: the last step that has it as a control, and its place among the kept outputs; else -1. */
  private readonly lastRead: Int32Array;
  private readonly outputOf: Int32Array;

  constructor(
    steps: Steps,
    private readonly care: Care,
    private readonly tests: TestSet,
  ) {
    this.simulator = new Simulator(steps);
    this.seesEveryChange = care.seesEveryChange && !this.simulator.fourValued;
    this.scratch = new Lanes(2);
    this.lastRead = new Int32Array(steps.lines).fill(-1);
    for (let step = 0; step < steps.count; step++)
      for (let c = steps.controlStart[step]; c < steps.controlStart[step + 1]; c++)
        this.lastRead[steps.controls[c] >> 1] = step;
    this.outputOf = new Int32Array(steps.lines).fill(-1);
    care.outputs.forEach((line, k) => (this.outputOf[line] = k));
    this.runs = tests.blocks.map(({ inputs }, index) => this.startRun(index, inputs.copy()));
  }

  /** Moves past a gate. */
  advance(gate: Gate): void {
    for (const { state } of this.runs) state.apply(gate);
  }

  /** Adds an input to the test set, and brings it through the gates so far. */
  learn(input: Uint8Array, passed: readonly Gate[]): number {
    const { index, word } = this.tests.learn(input);
    const { inputs } = this.tests.blocks[index];
    const state = this.runs[index]?.state;
    if (state) {
      const column = new Lanes(inputs.width, 1);
      for (let line = 0; line < inputs.width; line++)
        column.values[line] = inputs.values[line * ROW_WORDS + word];
      column.run(passed).values.forEach((bits, line) => (state.values[line * ROW_WORDS + word] = bits));
    }
    this.runs[index] = this.startRun(index, state ?? inputs.copy().run(passed));
    return index;
  }

  /** The suspects that no input of one block clears. `nextStep` is the first after the gate. */
  screen(index: number, gate: Gate, nextStep: number, suspects: readonly Suspect[]): Suspect[] {
    const { state, valid } = this.runs[index];
    let differs: Int32Array | undefined;
    return suspects.filter((suspect) => {
      const cube = showingCube(gate, suspect.part);
      if (!overlap(state.matching(cube), valid)) return true;
      suspect.reached = true;
      differs ??= this.seenWhenReversed(index, gate, nextStep);
      return !overlap(state.matching(cube), differs);
    });
  }

  private startRun(index: number, state: Lanes): Run {
    const { simulator, care } = this;
    const { block, rows } = simulator;
    const { inputs, cared } = this.tests.blocks[index];
    block.fill(0).set(inputs.values);
    simulator.run();
    const planes = simulator.fourValued ? [rows.values, rows.halves] : [rows.values];
    const outputRows = planes.flatMap((first) => care.outputs.map((line) => first + line));
    const expected = new Int32Array(outputRows.length * ROW_WORDS);
    outputRows.forEach((row, k) =>
      expected.set(block.subarray(row * ROW_WORDS, (row + 1) * ROW_WORDS), k * ROW_WORDS),
    );
    const valid = cared.slice(-ROW_WORDS).map((bits, w) => bits & ~block[rows.entangled * ROW_WORDS + w]);
    return { state, expected, valid };
  }

  /**
   * The lanes whose outputs change if the gate acts exactly where it should not. The cubes of a gate's
   * omissions are disjoint, so this one run serves them all.
   */
  private seenWhenReversed(index: number, gate: Gate, nextStep: number): Int32Array {
    const { simulator, differs } = this;
    const { state, valid } = this.runs[index];
    const [target] = gate.targets;
    if (gate.kind === 'toffoli' && !simulator.fourValued && this.lastRead[target] < nextStep) {
      // The flip reaches its own output and no other, so the width of the circuit costs nothing.
      const [{ cared }, k] = [this.tests.blocks[index], this.outputOf[target]];
      for (let w = 0; w < ROW_WORDS; w++) differs[w] = k < 0 ? 0 : valid[w] & cared[k * ROW_WORDS + w];
      return differs;
    }
    const acted = this.actOnTargets(state, gate);
    if (this.seesEveryChange) {
      differs.fill(0);
      gate.targets.forEach((line, k) => {
        for (let w = 0; w < ROW_WORDS; w++) {
          differs[w] |= valid[w] & (acted.values[k * ROW_WORDS + w] ^ state.values[line * ROW_WORDS + w]);
        }
      });
      return differs;
    }
    const fires = state.matching(gate.controls);
    const load = (first: number, idle: Int32Array | undefined, active: Int32Array | undefined): void => {
      const rows = simulator.block.subarray(first * ROW_WORDS, (first + state.width) * ROW_WORDS);
      if (idle) rows.set(idle);
      else rows.fill(0);
      gate.targets.forEach((line, k) => {
        for (let w = 0, at = line * ROW_WORDS; w < ROW_WORDS; w++, at++) {
          rows[at] = (rows[at] & fires[w]) | ((active?.[k * ROW_WORDS + w] ?? 0) & ~fires[w]);
        }
      });
    };
    load(simulator.rows.values, state.values, acted.values);
    if (simulator.fourValued) load(simulator.rows.halves, state.halves, acted.halves);
    simulator.block.fill(0, simulator.rows.entangled * ROW_WORDS);
    simulator.run(nextStep);
    return this.changedOutputs(index);
  }

  /** The gate's targets, as rows 0 and 1, after it has acted on every lane. */
  private actOnTargets(state: Lanes, gate: Gate): Lanes {
    gate.targets.forEach((line, k) => this.scratch.copyLine(k, state, line));
    this.scratch.apply({ ...gate, controls: [], targets: [...gate.targets.keys()] });
    return this.scratch;
  }

  private changedOutputs(index: number): Int32Array {
    const { differs } = this;
    const { block, rows } = this.simulator;
    const { outputs } = this.care;
    const { expected, valid } = this.runs[index];
    const { cared } = this.tests.blocks[index];
    differs.fill(0);
    for (let row = 0; row * ROW_WORDS < expected.length; row++) {
      const k = row % outputs.length;
      const at = ((row === k ? rows.values : rows.halves) + outputs[k]) * ROW_WORDS;
      for (let w = 0; w < ROW_WORDS; w++) {
        differs[w] |= (block[at + w] ^ expected[row * ROW_WORDS + w]) & cared[k * ROW_WORDS + w];
      }
    }
    for (let w = 0; w < ROW_WORDS; w++) differs[w] &= valid[w] & ~block[rows.entangled * ROW_WORDS + w];
    return differs;
  }
}

function overlap(a: Int32Array, b: Int32Array): boolean {
  for (let w = 0; w < ROW_WORDS; w++) if (a[w] & b[w]) return true;
  return false;
}
