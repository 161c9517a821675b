// Random netlists as the text of files, each with what it computes, worked out without the readers.
import { spawnSync } from 'node:child_process';
import { describe, it } from 'vitest';
import fc from 'fast-check';
import { Random } from '../../src/base/random.js';

export interface Sample<File> {
  readonly file: File;
  readonly inputs: number;
  /** A character an output: `0`, `1` or `-`. */
  readonly valueOn: (input: readonly number[]) => string;
}

export const times = <T>(length: number, make: (k: number) => T) => Array.from({ length }, (_, k) => make(k));

export const forSeeds = (numRuns: number, test: (random: Random) => Promise<void>) =>
  fc.assert(
    fc.asyncProperty(fc.nat(), (seed) => test(new Random(seed))),
    { numRuns },
  );

/** Every input, with the first column the most significant. */
export const allInputs = (width: number) =>
  times(2 ** width, (row) => times(width, (k) => (row >> (width - 1 - k)) & 1));

export function shuffled<T>(random: Random, items: readonly T[]): T[] {
  const rest = [...items];
  return times(items.length, () => rest.splice(random.below(rest.length), 1)[0]);
}

/** Tests that need a program on the PATH. */
export function describeWith(program: string, flag: string, name: string, suite: () => void) {
  if (spawnSync(program, [flag]).error) it.skip(`${name} (skipped: ${program} is not on the PATH)`);
  else describe(name, suite);
}

interface Model {
  readonly name: string;
  readonly inputs: string[];
  readonly outputs: string[];
  readonly statements: string[];
  readonly run: (input: readonly number[]) => number[];
}

function randomModel(
  random: Random,
  name: string,
  width: number,
  outputCount: number,
  library: Model[],
): Model {
  const inputs = times(width, (k) => `x[${k}]`);
  const outputs = times(outputCount, (k) => `y[${k}]`);
  const signals = [...inputs];
  const statements: string[] = [];
  const steps: ((values: Map<string, number>) => void)[] = [];
  const pick = () => signals[random.below(signals.length)];
  const addTable = (output: string) => {
    const operands = times(random.below(8) && 1 + random.below(3), pick);
    const isXor = operands.length === 2 && random.below(2) === 0;
    const rows = isXor
      ? ['01', '10']
      : times(random.below(8) && 1 + random.below(3), () =>
          operands.map(() => '01-'[random.below(3)]).join(''),
        );
    const mark = rows.length > 0 ? random.below(2) : 1;
    const head = ['.names', ...operands, output].join(random.below(4) ? ' ' : ' \\\n');
    statements.push([head, ...rows.map((row) => `${row} ${mark} # a row`)].join('\n'));
    steps.push((values) => {
      const inside = rows.some((row) =>
        operands.every((signal, i) => row[i] === '-' || +row[i] === values.get(signal)),
      );
      values.set(output, inside ? mark : 1 - mark);
    });
    signals.push(output);
  };
  for (let k = random.below(7); k > 0; k--) {
    if (library.length === 0 || random.below(2)) {
      addTable(`n${k}`);
      continue;
    }
    const model = library[random.below(library.length)];
    const [actuals, results] = [model.inputs.map(pick), model.outputs.map((_, j) => `s${k}.${j}`)];
    const bindings = [...model.inputs, ...model.outputs].map(
      (port, j) => `${port}=${[...actuals, ...results][j]}`,
    );
    statements.push(['.subckt', model.name, ...shuffled(random, bindings)].join(' '));
    steps.push((values) =>
      model
        .run(actuals.map((signal) => values.get(signal)!))
        .forEach((bit, j) => values.set(results[j], bit)),
    );
    signals.push(...results);
  }
  outputs.forEach(addTable);
  const run = (input: readonly number[]) => {
    const values = new Map(inputs.map((signal, k) => [signal, input[k]]));
    for (const step of steps) step(values);
    return outputs.map((signal) => values.get(signal)!);
  };
  return { name, inputs, outputs, statements: shuffled(random, statements), run };
}

/** With subcircuits, off-sets, constants, continued lines and statements in any order; half of them with `.exdc`. */
export function randomBlif(random: Random, inputs: number, outputs: number): Sample<string> {
  const library: Model[] = [];
  for (const name of ['leaf', 'middle'])
    library.push(randomModel(random, name, 1 + random.below(3), 1 + random.below(2), [...library]));
  const top = randomModel(random, 'top', inputs, outputs, library);
  const exdc = random.below(2)
    ? randomModel(random, 'exdc', inputs, 1 + random.below(outputs), [])
    : undefined;
  const ports = (model: Model) => [
    `.inputs ${model.inputs.join(' ')}`,
    `.outputs ${model.outputs.join(' ')}`,
  ];
  const tail = exdc ? ['.exdc', ...(random.below(2) ? ports(exdc) : []), ...exdc.statements] : [];
  const file = [top, ...shuffled(random, library)]
    .flatMap((model) => [
      `.model ${model.name}`,
      ...ports(model),
      ...model.statements,
      ...(model === top ? tail : []),
      '.end\n',
    ])
    .join('\n');
  const valueOn = (input: readonly number[]) =>
    top
      .run(input)
      .map((bit, k) => (exdc?.run(input)[k] ? '-' : bit))
      .join('');
  return { file, inputs, valueOn };
}

/** One graph as binary AIGER, and as ASCII with gaps between its variables and its gates in any order. */
export function randomAiger(
  random: Random,
  inputs: number,
  outputCount: number,
  gateCount: number,
): Sample<{ binary: Uint8Array; ascii: string }> {
  const gates: number[][] = [];
  const literal = () => random.below(2 * (1 + inputs + gates.length));
  const and = (a: number, b: number) => 2 * (inputs + gates.push([Math.max(a, b), Math.min(a, b)]));
  while (gates.length < gateCount) {
    const [a, b] = [literal(), literal()];
    if (random.below(4)) and(a, b);
    else and(and(a, b) ^ random.below(2), and(a ^ 1, b ^ 1) ^ 1);
  }
  const outputs = times(outputCount, () => Math.max(literal(), literal()));
  const variables = inputs + gates.length;
  const symbols = [
    ...times(inputs, (k) => `i${k} x[${k}]\n`),
    ...times(outputCount, (k) => `o${k} y[${k}]\n`),
  ];
  const tail = `${shuffled(random, symbols).join('')}c\ni0 is a comment\n`;
  const counts = `${inputs} 0 ${outputCount} ${gates.length}`;

  const packed = (value: number): number[] =>
    value < 128 ? [value] : [128 + (value % 128), ...packed(value >> 7)];
  const deltas = gates.flatMap(([a, b], k) => [...packed(2 * (inputs + k + 1) - a), ...packed(a - b)]);
  const head = `aig ${variables} ${counts}\n${outputs.join('\n')}\n`;
  const binary = Buffer.concat([Buffer.from(head), Buffer.from(deltas), Buffer.from(tail)]);

  const stride = [1, 3, 100_000][random.below(3)];
  const places = [
    0,
    ...shuffled(
      random,
      times(variables, (k) => stride * (k + 1)),
    ),
  ];
  const moved = (each: number) => 2 * places[each >> 1] + (each & 1);
  const ascii = [
    `aag ${stride * variables} ${counts}`,
    ...times(inputs, (k) => moved(2 * k + 2)),
    ...outputs.map(moved),
    ...shuffled(
      random,
      gates.map((operands, k) => [2 * (inputs + k + 1), ...shuffled(random, operands)].map(moved).join(' ')),
    ),
    tail,
  ].join('\n');

  const valueOn = (input: readonly number[]) => {
    const values = [0, ...input];
    const valueOf = (each: number) => values[each >> 1] ^ (each & 1);
    for (const [a, b] of gates) values.push(valueOf(a) & valueOf(b));
    return outputs.map(valueOf).join('');
  };
  return { file: { binary, ascii }, inputs, valueOn };
}
