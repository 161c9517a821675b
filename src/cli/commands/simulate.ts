import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../base/input-error.js';
import { parseNatural, Signals, type Pattern } from '../../circuit/signals.js';
import { Budget } from '../../base/budget.js';
import { displayName, readAnyDesign, readText } from '../../node/files.js';
import type { DeclarationOptions } from '../../problem/options.js';
import { redeclared } from '../../problem/redeclared.js';
import { simulate } from '../../simulate/simulate.js';
import { implement } from '../command.js';
import { integerFrom } from '../option-values.js';
import { addProblemOptions, topOption, type TopFlag } from '../problem-options.js';
import { patternTable, valueRows, valueTable } from '../simulate-text.js';

interface Options extends TopFlag, DeclarationOptions {
  readonly patterns?: string;
  readonly init?: string;
  readonly bits?: boolean;
  readonly maxAmplitudes?: number;
  readonly shots?: number;
  readonly seed?: number;
}

function parseValues(text: string): [string, bigint][] {
  return text.split(',').map((entry) => {
    const [, name, digits = ''] = /^\s*(.+?)\s*=\s*(\w+)\s*$/.exec(entry) ?? [];
    const value = parseNatural(digits);
    if (value === undefined) throw new InputError(`'${entry}' is not a value such as a=5, a=0x1f or a=0b101`);
    return [name, value];
  });
}

/** Values that follow each other make one pattern, up to the operand that repeats a name. */
function parseOperands(operands: readonly string[]): Pattern[] {
  const patterns: (string | Map<string, bigint>)[] = [];
  for (const operand of operands) {
    if (!operand.includes('=')) {
      patterns.push(operand);
      continue;
    }
    const values = parseValues(operand);
    if (new Map(values).size < values.length) throw new InputError(`'${operand}' sets an input twice`);
    const last = patterns.at(-1);
    if (last instanceof Map && !values.some(([name]) => last.has(name))) {
      for (const [name, value] of values) last.set(name, value);
    } else patterns.push(new Map(values));
  }
  return patterns.map((pattern) => (pattern instanceof Map ? Object.fromEntries(pattern) : pattern));
}

function namesFile(operand: string): boolean {
  return (
    operand === '-' ||
    /\.(sim|txt|csv|tsv)$/i.test(operand) ||
    (!/^[01]+$|=/.test(operand) && existsSync(operand))
  );
}

export function define(command: Command): void {
  command
    .description(
      'Run a circuit, a SyReC program or a function on input patterns, or on all inputs if none is given. ' +
        'In a circuit with state signals, the patterns are clock cycles.',
    )
    .argument('<design>', 'a circuit or a function')
    .argument(
      '[patterns...]',
      'bits for all lines or for the free inputs, values such as a=5,b=3, or a file of patterns',
    )
    .option('--patterns <file>', 'read a SIM file, or a file with one pattern a line')
    .option('--init <values>', 'first values of state signals, such as count=3')
    .option('--bits', 'print the bits of all lines, even where the circuit has buses')
    .option(
      '--max-amplitudes <count>',
      'list up to this many amplitudes for an input (default: 64)',
      integerFrom(0),
    )
    .option(
      '--shots <count>',
      'draw the measurements so many times for each input (default: 1 for a dynamic circuit)',
      integerFrom(1),
    )
    .option('--seed <number>', 'the same seed draws the same outcomes', integerFrom(0), 1);
  addProblemOptions(command, 'constants', 'garbage').addOption(topOption());
  const examples = [
    'revdd simulate adder.real 0110 1110',
    'revdd simulate alu.src op=2,a=6,b=7',
    'revdd simulate counter.src counter.sim',
  ];
  implement<Options>(command, examples, async ({ args: [path, ...operands], options, job, warn }) => {
    const design = redeclared(await readAnyDesign(path, warn, options.top), options);
    const file =
      options.patterns ?? (operands.length === 1 && namesFile(operands[0]) ? operands.pop() : undefined);
    if (file !== undefined && operands.length > 0)
      throw new InputError('give patterns or --patterns, not both');
    const budget = new Budget(job());
    const poll = (): void => budget.poll();
    const read =
      file === undefined
        ? undefined
        : (await import('../../node/tables/pattern-files.js')).parsePatterns(readText(file), design, {
            file: displayName(file),
            warn,
            poll,
          });
    const patterns = read?.patterns ?? (operands.length > 0 ? parseOperands(operands) : undefined);
    const initial = {
      ...read?.initial,
      ...Object.fromEntries(options.init ? parseValues(options.init) : []),
    };
    const { register, maxAmplitudes, shots, seed } = options;
    const result = simulate(design, patterns, { ...job(), initial, register, maxAmplitudes, shots, seed });

    const declared = new Signals(design);
    const signals = declared.inRegisters(patterns, register);
    const inNumbers = declared.hasBuses ? valueTable : valueRows;
    const overridden = signals.inputLines.find(
      ({ constant }, line) =>
        constant !== undefined && result.runs.some(({ input }) => input[line] !== String(constant)),
    );
    if (overridden)
      warn(`a pattern overrides the constant ${overridden.constant} on line '${overridden.name}'`);
    const inputLabels = signals.inputLines.map(({ name, input }) => input ?? name);
    const outputLabels = signals.outputLines.map(({ name, output }) => output ?? name);
    return {
      json: { inputLabels, outputLabels, ...result },
      text: () => (signals.hasBuses && !options.bits ? inNumbers : patternTable)(result, signals),
    };
  });
}
