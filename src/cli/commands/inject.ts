import type { Command } from 'commander';
import { jsonFields } from '../../draw/json/format-json.js';
import { injectFaults, type Injection } from '../../faults/inject.js';
import { MODELS } from '../../faults/models/model-table.js';
import { readCircuitFile } from '../../node/files.js';
import { CircuitOutput } from '../circuit-output.js';
import { implement } from '../command.js';
import { firstFew, repeated } from '../fault-options.js';
import { outputOption } from '../output-files.js';
import { change } from '../text.js';

interface Options {
  readonly fault: readonly string[];
  readonly output: string;
}

function describe({ fault, index, removed, added, addedLines, before, after }: Injection): string[] {
  const marked = (mark: string, gates: readonly string[]): string[] =>
    firstFew(gates, gates.length, (shown) => shown.map((gate) => `${mark} ${gate}`));
  return [
    `Injected ${fault} at gate ${index}:`,
    ...marked('-', removed),
    ...marked('+', added),
    ...(addedLines.length > 0 ? [`Added lines (constant in, garbage out): ${addedLines.join(' ')}`] : []),
    `${change('Gates', before.gates, after.gates)}, ${change('cost', before.cost, after.cost)}.`,
  ];
}

export function define(command: Command): void {
  const forms = Object.values(MODELS).map(({ form }) => `  ${form}`);
  command
    .description('Write the circuit that a device with the named fault computes.')
    .argument('<circuit>', 'the fault-free circuit')
    .requiredOption('--fault <name>', 'the fault, such as smgf:12 or smcf:12:a; may be repeated', repeated)
    .addOption(outputOption('write the faulty circuit', 'circuit').makeOptionMandatory())
    .addHelpText(
      'after',
      `\nFault names (gates count from 0; level k is just before gate k):\n${forms.join('\n')}`,
    );
  implement<Options>(command, ['revdd inject adder.real --fault smcf:2:b -o faulty.real'], async (run) => {
    const { fault, output } = run.options;
    const file = await readCircuitFile(run.args[0], run.warn);
    const injections = injectFaults(file.design, fault);
    await new CircuitOutput(output, file, run.warn).write(injections[injections.length - 1].circuit);
    run.wrote(output);
    const reports = injections.map((injection) => jsonFields('inject', injection));
    return {
      json: reports.length === 1 ? reports[0] : { injections: reports },
      text: () => injections.flatMap(describe),
    };
  });
}
