// The fault models take a V/V+ circuit only if no input leaves a control between 0 and 1. Pruning keeps that so.
import type { Budget } from '../base/budget.js';
import { Random } from '../base/random.js';
import { freeLines, isClassical, type Circuit } from '../circuit/circuit.js';
import { GATES, isFourValued } from '../circuit/gate-table.js';
import type { Gate } from '../circuit/gate.js';
import { lower, type Steps } from '../circuit/steps.js';
import { FALSE, TRUE } from '../encode/algebra.js';
import { SatSession } from '../encode/sat-session.js';
import { SymbolicState } from '../encode/symbolic-state.js';
import { Xag } from '../encode/xag.js';
import { BLOCK_BITS, fillCounting, fillRow, ROW_WORDS } from '../simulate/block.js';
import { Simulator } from '../simulate/simulator.js';
import { loadSat, type CreateSolver } from '../solvers/sat.js';
import type { Change, Draft } from './draft.js';
import type { Prover } from './prover.js';

const MAX_ENUMERATED_INPUTS = 16;

/** What a step keeps: the operator of the gates from its first change to its last, or only the outputs that matter. */
export type Kept = 'operator' | 'outputs';

/** Whether a step keeps the controls Boolean, if they are. */
export type ControlGuard = (changes: readonly Change[], kept: Kept) => boolean;

const halves = (gate: Gate | undefined): boolean => gate !== undefined && !GATES[gate.kind].classical;

/** The lines that a gate's steps have as controls. */
function linesRead(gate: Gate | undefined): number[] {
  const lines: number[] = [];
  if (gate) GATES[gate.kind].lower(gate, (controls) => controls.forEach(({ line }) => lines.push(line)));
  return lines;
}

/** Whether the gate at `position` or a later one reads a line before any V gate turns it, so that it is Boolean there. */
function isReadFrom(draft: Draft, position: number, end: number, line: number): boolean {
  for (let at = position; at < end; at++) {
    const gate = draft.at(at);
    if (linesRead(gate).includes(line)) return true;
    if (halves(gate) && gate?.targets[0] === line) return false;
  }
  return false;
}

/** Whether the wiring shows that every control is as Boolean after the changes as before. */
function isHarmless(draft: Draft, changes: readonly Change[], kept: Kept): boolean {
  const changed = new Map(changes.map(({ position, gate }) => [position, gate]));
  const positions = [...changed.keys()].sort((a, b) => a - b);
  const end = kept === 'operator' ? positions[positions.length - 1] + 1 : draft.length;
  /** The lines that may now have another value, and those that may now be halfway at other times. */
  const [altered, halved] = [new Set<number>(), new Set<number>()];
  for (let position = positions[0]; position < end; position++) {
    const old = draft.at(position);
    const gate = changed.has(position) ? changed.get(position) : old;
    const read = linesRead(gate);
    if (read.some((line) => halved.has(line) || (gate !== old && !isReadFrom(draft, position, end, line))))
      return false;
    if (gate === old && !read.some((line) => altered.has(line))) continue;
    for (const each of [old, gate]) {
      for (const line of each?.targets ?? []) {
        altered.add(line);
        if (halves(each)) halved.add(line);
      }
    }
  }
  return true;
}

/** Whether simulation finds a control that is halfway: on all inputs if they are few, else on random ones. */
function showsHalfway(circuit: Circuit, steps: Steps): boolean {
  const inputs = freeLines(circuit);
  const isFew = inputs.length <= MAX_ENUMERATED_INPUTS;
  const simulator = new Simulator(steps);
  const { block, rows } = simulator;
  const random = new Random();
  for (let index = 0; index < (isFew ? 2 ** Math.max(0, inputs.length - BLOCK_BITS) : 1); index++) {
    block.fill(0);
    circuit.lines.forEach(({ constant }, line) => constant && fillRow(block, line, constant));
    inputs.forEach((line, input) => {
      if (isFew) fillCounting(block, line, input, index);
      else for (let w = 0; w < ROW_WORDS; w++) block[line * ROW_WORDS + w] = random.word();
    });
    simulator.run();
    if (block.subarray(rows.entangled * ROW_WORDS, (rows.entangled + 1) * ROW_WORDS).some(Boolean))
      return true;
  }
  return false;
}

/** Undefined if SAT does not tell within its limit. `create` is needed only where the inputs are many. */
function hasBooleanControls(
  circuit: Circuit,
  create: CreateSolver | undefined,
  maxConflicts: number,
  budget: Budget,
): boolean | undefined {
  budget.poll();
  const steps = lower(circuit);
  if (showsHalfway(circuit, steps)) return false;
  if (!create) return true;
  const xag = new Xag(steps.lines, budget);
  const start = circuit.lines.map(({ constant }, line) =>
    constant === undefined ? xag.variable(line) : constant ? TRUE : FALSE,
  );
  const sat = new SatSession(xag, () => create(budget));
  try {
    const found = sat.solve([new SymbolicState(xag, start).run(steps).entangled], maxConflicts);
    return found === undefined ? undefined : !found;
  } finally {
    sat.dispose();
  }
}

/** The guard for a draft that has not changed yet. It allows everything unless the circuit has V gates, and may be Boolean. */
export async function controlGuard(draft: Draft, prover: Prover, budget: Budget): Promise<ControlGuard> {
  const { original } = draft;
  if (isClassical(original) || !original.gates.every(isFourValued)) return () => true;
  const create = freeLines(original).length > MAX_ENUMERATED_INPUTS ? await loadSat() : undefined;
  const isBoolean = (circuit: Circuit): boolean | undefined =>
    hasBooleanControls(circuit, create, prover.maxConflicts, budget);
  if (isBoolean(original) === false) return () => true;
  return (changes, kept) => {
    if (changes.some(({ gate }) => gate && !isFourValued(gate))) return false;
    return isHarmless(draft, changes, kept) || (isBoolean(draft.circuitWith(changes)) ?? prover.postpone());
  };
}
