import { topOption, type TopFlag } from '../problem-options.js';
import type { Command } from 'commander';
import { summarize } from '../../circuit/summary.js';
import { quoteWord } from '../../formats/line-scanner.js';
import { readAnyFile } from '../../node/files.js';
import { implement } from '../command.js';
import { columns } from '../text.js';
import { counted, grouped } from '../../base/wording.js';

const MAX_LISTED = 16;

function listed(words: readonly string[], separator = ' '): string {
  return (words.length > MAX_LISTED ? [...words.slice(0, MAX_LISTED), '…'] : words).join(separator);
}

function describe(format: string, summary: ReturnType<typeof summarize>): string[] {
  const ports = (labels: readonly string[], others: number, noun: string): string =>
    `${grouped(labels.length)}${labels.length > 0 ? ` (${listed(labels.map(quoteWord))})` : ''}${others > 0 ? `, and ${grouped(others)} ${noun}` : ''}`;
  const rows = [
    ['format', format],
    ...('lines' in summary ? [['lines', grouped(summary.lines)]] : []),
    ['inputs', ports(summary.inputLabels, summary.constants, 'constant')],
    ['outputs', ports(summary.outputLabels, summary.garbage, 'garbage')],
  ];
  if ('ands' in summary) {
    const { ands, xors, depth, dontCares } = summary;
    const nodes = `${grouped(ands + xors)} (${grouped(ands)} AND, ${grouped(xors)} XOR)`;
    return columns([
      ...rows,
      ['nodes', nodes + (dontCares ? ", with don't-cares" : '')],
      ['depth', grouped(depth)],
    ]);
  }
  if ('rows' in summary)
    return columns([
      ...rows,
      ['rows', grouped(summary.rows) + (summary.dontCares ? ", with don't-cares" : '')],
    ]);
  const kinds = Object.entries(summary.kinds)
    .sort(([, a], [, b]) => b - a)
    .map(([kind, count]) => `${grouped(count)} ${kind}`);
  const buses = summary.buses.map(({ name, role, width }) => `${role} ${name} (${counted(width, 'bit')})`);
  if (buses.length > 0) rows.push(['buses', listed(buses, ', ')]);
  const measured = summary.measurements?.map(({ line, bit }) => (bit ? `${line} -> ${bit}` : line));
  if (measured) rows.push(['measured', listed(measured, ', ')]);
  if (summary.parameters)
    rows.push(['parameters', `${grouped(summary.parameters.length)} (${listed(summary.parameters)})`]);
  if (summary.dynamic) {
    const { measurements, resets, branches, conditionalGates, bits } = summary.dynamic;
    const guarded = `${counted(conditionalGates, 'gate')} under ${counted(branches, 'condition')}`;
    rows.push([
      'dynamic',
      `${counted(measurements, 'measurement')}, ${counted(resets, 'reset')}, ${guarded}`,
    ]);
    if (bits.length > 0) rows.push(['bits', `${grouped(bits.length)} (${listed(bits)})`]);
  }
  rows.push(['gates', grouped(summary.gates) + (kinds.length > 0 ? ` (${kinds.join(', ')})` : '')]);
  return columns([
    ...rows,
    ...(['controls', 'depth', 'cost'] as const).map((field) => [field, grouped(summary[field])]),
  ]);
}

export function define(command: Command): void {
  command
    .description('Describe a circuit or a function: its format, its interface and its size.')
    .argument('<file>', 'a circuit, a PLA or SPEC file, or a netlist; - for standard input')
    .addOption(topOption());
  implement<TopFlag>(command, ['revdd info adder.real'], async ({ args: [path], options, warn }) => {
    const { design, format } = await readAnyFile(path, warn, { ...options, parameters: true });
    const summary = summarize(design);
    return { json: { format, ...summary }, text: () => describe(format, summary) };
  });
}
