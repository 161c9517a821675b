import type { Command } from 'commander';
import { InputError } from '../../circuit/input-error.js';
import { injectFault, type Injection } from '../../faults/inject.js';
import { MODELS } from '../../faults/models/model-table.js';
import { readCircuit, writeDesign } from '../../node/files.js';
import { implement } from '../command.js';
import { firstFew, grouped, pipesOutput, repeated } from '../fault-options.js';

interface Options {
  readonly fault: readonly string[];
  readonly output: string;
  readonly json?: boolean;
}

function describe({ fault, index, removed, added, addedLines, before, after }: Injection): string[] {
  const marked = (mark: string, gates: readonly string[]): string[] =>
    firstFew(gates, gates.length, (shown) => shown.map((gate) => `${mark} ${gate}`));
  const change = (noun: 'gates' | 'cost'): string =>
    `${noun} ${grouped(before[noun])} → ${grouped(after[noun])}`;
  return [
    `injected ${fault} at gate ${index}`,
    ...marked('-', removed),
    ...marked('+', added),
    ...(addedLines.length > 0 ? [`added lines (constant in, garbage out): ${addedLines.join(' ')}`] : []),
    `${change('gates')}, ${change('cost')}`,
  ];
}

export function define(command: Command): void {
  const forms = Object.values(MODELS).map(({ form }) => `  ${form}`);
  command
    .description('Write the circuit that a device with the named fault computes.')
    .argument('<circuit>', 'the fault-free circuit')
    .requiredOption('--fault <name>', 'the fault, such as smgf:12 or smcf:12:a', repeated)
    .requiredOption('-o, --output <file>', 'where to write the faulty circuit')
    .addHelpText(
      'after',
      `\nFault names (gates count from 0; level k is just before gate k):\n${forms.join('\n')}`,
    );
  implement<Options>(command, ['revdd inject adder.real --fault smcf:2:b -o faulty.real'], async (run) => {
    const { fault, output } = run.options;
    if (fault.length > 1) throw new InputError('give one --fault; to add another, inject it into the result');
    const piped = pipesOutput(run.options);
    const injection = injectFault(await readCircuit(run.args[0], run.warn), fault[0]);
    const { circuit, ...change } = injection;
    await writeDesign(output, circuit);
    return { json: { ...change, output }, text: () => (piped ? [] : describe(injection)) };
  });
}
