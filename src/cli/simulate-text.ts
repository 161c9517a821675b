import type { Complex } from 'complex.js';
import { countFaultLines } from '../circuit/fault-lines.js';
import type { Signals } from '../circuit/signals.js';
import type { SimulationResult, SimulationRun } from '../simulate/simulate.js';
import { counted } from '../base/wording.js';
import { columns } from './text.js';

const LEGEND: Readonly<Record<string, string>> = {
  v: 'v is V|0>',
  V: 'V is V|1>',
  '?': '? is another superposition, or entangled',
  '-': "- is a don't-care",
};

const rounded = (value: number): number => Number(value.toFixed(4));

function complexText(value: Complex): string {
  const [re, im] = [rounded(value.re), rounded(value.im)];
  if (im === 0) return String(re);
  return re === 0 ? `${im}i` : `${re}${im > 0 ? '+' : ''}${im}i`;
}

/** The bits that a run has drawn, and how often. */
function drawn({ bits, shots }: SimulationRun): string {
  if (!bits || !shots) return '';
  const registers = Object.entries(bits).map(([name, digits]) => `${name}=${digits} `);
  return `  # ${registers.join('')}(${counted(shots, 'shot')})`;
}

/** What a run's output does not say: a superposition, or a phase. */
function stateLines({ output, amplitudes, probabilities }: SimulationRun): string[] {
  if (!probabilities) return [];
  if (!amplitudes) {
    const measured = probabilities.map(rounded).join(' ');
    return [`#   too many amplitudes to list; each line is 1 with probability ${measured}`];
  }
  const rows = amplitudes.map(({ pattern, amplitude }) => [`#   |${pattern}>`, complexText(amplitude)]);
  return rows.length === 1 && rows[0][1] === '1' && amplitudes[0].pattern === output ? [] : columns(rows);
}

/** A line for each run with its input and output: a responses file. All else is a comment. */
export function patternTable({ runs }: SimulationResult, { inputLines, outputLines }: Signals): string[] {
  const inputs = inputLines.map(({ name, input, constant }) => constant ?? input ?? name);
  // The lines that a fault has added go by name, so that diagnose can skip them.
  const own = outputLines.length - countFaultLines(outputLines.map(({ name }) => name));
  const outputs = outputLines.map(({ name, output, garbage }, line) =>
    garbage ? `(${line < own ? (output ?? name) : name})` : (output ?? name),
  );
  const used = Object.keys(LEGEND).filter((mark) => runs.some(({ output }) => output.includes(mark)));
  return [
    `# in:  ${inputs.join(' ')}`,
    `# out: ${outputs.join(' ')}`,
    ...(used.length > 0 ? [`# ${used.map((mark) => LEGEND[mark]).join('; ')}`] : []),
    ...runs.flatMap((run) => [`${run.input} ${run.output}${drawn(run)}`, ...stateLines(run)]),
  ];
}

/** A column for each bus. */
export function valueTable({ runs, sequential }: SimulationResult, { inputs, outputs }: Signals): string[] {
  const row = (cycle: string, left: string[], right: string[]): string[] => [
    ...(sequential ? [cycle] : []),
    ...left,
    '->',
    ...right,
  ];
  const cells = (buses: Signals['inputs'], values: SimulationRun['inputValues']): string[] =>
    buses.map(({ name }) => String(values?.[name] ?? '?'));
  const [heading, ...rows] = columns([
    row(
      'cycle',
      inputs.map(({ name }) => name),
      outputs.map(({ name }) => name),
    ),
    ...runs.map((run, cycle) =>
      row(String(cycle), cells(inputs, run.inputValues), cells(outputs, run.outputValues)),
    ),
  ]);
  return [heading, ...rows.flatMap((text, i) => [text + drawn(runs[i]), ...stateLines(runs[i])])];
}

/** A line for each run, with registers written as patterns give them. */
export function valueRows({ runs }: SimulationResult): string[] {
  const cells = (values: SimulationRun['inputValues'] = {}): string[] =>
    Object.entries(values).map(([name, value]) => `${name}=${value ?? '?'}`);
  const rows = columns(runs.map((run) => [...cells(run.inputValues), '->', ...cells(run.outputValues)]));
  return rows.flatMap((text, i) => [text + drawn(runs[i]), ...stateLines(runs[i])]);
}
