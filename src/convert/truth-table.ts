import { finish } from '../base/finish.js';
import { Complex } from 'complex.js';
import { freeLines, keptLines, type Circuit } from '../circuit/circuit.js';
import { isFourValued } from '../circuit/gate-table.js';
import { InputError } from '../base/input-error.js';
import type { Cube, Specification } from '../circuit/specification.js';
import type { Budget } from '../base/budget.js';
import { checkTableSize } from '../formats/function-writers.js';
import { rowInput } from '../formats/spec-reader.js';
import { BLOCK_PATTERNS } from '../simulate/block.js';
import { responderOf } from '../simulate/responses.js';
import { SHOWN_VALUE } from '../numbers/tolerances.js';

/** Simulates each input that respects the constants, and yields between blocks of them. */
function* tabulate(circuit: Circuit, allLines: boolean, budget: Budget): Generator<void, Specification> {
  const { lines } = circuit;
  const [free, kept] = [freeLines(circuit), keptLines(circuit)];
  const [inputs, outputs] = allLines ? [[...lines.keys()], [...lines.keys()]] : [free, kept];
  if (outputs.length === 0) throw new InputError('every output is garbage, so the circuit has no function');
  checkTableSize(inputs.length, inputs.length + outputs.length);
  const cubes: Cube[] = [];
  const respond = responderOf(circuit, budget, 1);
  const constants = Uint8Array.from(lines, ({ constant }) => constant ?? 0);
  const rows = 2 ** free.length;
  let firstPhase: Complex | undefined;
  for (let first = 0; first < rows; first += BLOCK_PATTERNS) {
    const starts = Array.from({ length: Math.min(BLOCK_PATTERNS, rows - first) }, (_, offset) => {
      const start = constants.slice();
      free.forEach((line, k) => (start[line] = ((first + offset) >> (free.length - 1 - k)) & 1));
      return start;
    });
    respond(starts).forEach(({ output, amplitudes }, i) => {
      const halfway = kept.find((line) => output[line] !== '0' && output[line] !== '1');
      if (halfway !== undefined) {
        throw new InputError(
          `the circuit has no truth table: input ${starts[i].join('')} leaves line '${lines[halfway].name}' between 0 and 1`,
        );
      }
      const phase = amplitudes?.[0].amplitude ?? Complex.ONE;
      if (kept.length === lines.length && phase.sub((firstPhase ??= phase)).abs() > SHOWN_VALUE) {
        throw new InputError(
          `a truth table cannot hold phases: inputs ${constants.join('')} and ${starts[i].join('')} get different ones`,
        );
      }
      const row = inputs.reduce((bits, line) => 2 * bits + starts[i][line], 0);
      cubes.push({
        input: rowInput(row, inputs.length),
        output: outputs.map((line) => (lines[line].garbage ? '-' : output[line])).join(''),
      });
    });
    yield;
  }
  return {
    inputs: inputs
      .map((i) => lines[i])
      .map(({ name, input, constant }) => ({ label: input ?? name, constant })),
    outputs: outputs
      .map((i) => lines[i])
      .map(({ name, output, garbage }) => ({ label: output ?? name, garbage })),
    cubes,
    unlisted: allLines ? 'dont-care' : 'zero',
    comments: circuit.comments,
  };
}

/**
 * A circuit's function: from its free inputs to its kept outputs, or on `allLines` with the
 * constants and garbage declared.
 */
export function truthTableOf(circuit: Circuit, allLines: boolean, budget: Budget): Specification {
  return finish(tabulate(circuit, allLines, budget));
}

/** Simulation in floating point overlooks a tiny rotation that `check` finds, so `check` has the last word. */
async function confirm(circuit: Circuit, table: Specification, budget: Budget): Promise<void> {
  if (circuit.gates.every(isFourValued)) return;
  const [{ decide }, { matchDesigns }] = await Promise.all([
    import('../check/decide.js'),
    import('../problem/matching.js'),
  ]);
  // Without labels, which may repeat, the columns pair with the lines by position.
  const lines = circuit.lines.map(({ constant, garbage }, i) => ({ name: `line${i}`, constant, garbage }));
  const columns = {
    inputs: table.inputs.map((column, i) => ({ ...column, label: `in${i}` })),
    outputs: table.outputs.map((column, i) => ({ ...column, label: `out${i}` })),
  };
  const { problem } = matchDesigns({ ...table, ...columns }, { lines, gates: circuit.gates });
  const { verdict } = await decide(problem, { budget });
  if (verdict === 'equivalent') return;
  budget.poll();
  throw new InputError(
    verdict === 'unknown'
      ? 'the circuit is close to a truth table, but revdd cannot prove that it has one'
      : 'the circuit has no truth table: a tiny rotation leaves a line between 0 and 1',
  );
}

/** The same, but only a table that `check` accepts, and with pauses in which a timer or an event can cancel it. */
export async function truthTableInSteps(
  circuit: Circuit,
  allLines: boolean,
  budget: Budget,
): Promise<Specification> {
  const work = tabulate(circuit, allLines, budget);
  for (; ; await budget.breathe()) {
    const step = work.next();
    if (!step.done) continue;
    await confirm(circuit, step.value, budget);
    return step.value;
  }
}
