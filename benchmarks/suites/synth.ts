import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../src/base/input-error.js';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { parseSyrec } from '../../src/formats/syrec/reader.js';
import { readText } from '../../src/node/files.js';
import { reedMullerGates } from '../../src/synth/reed-muller.js';
import { sparseSpectrumGates } from '../../test/support/sparse-spectrum.js';
import { inSeconds, table, timed, timeRevdd, type BenchContext, type Suite } from '../support/harness.js';

const PUBLISHED_COUNTS = { rd53: '5/3', rd73: '7/3', rd84: '8/4', squar5: '1/4' };
const FUNCTIONS = ['rd84', '9sym', 'alu4', 'apex2', 'apex5', 'cordic', 'ex4', 'o64', 'seq', 'spla'];

const onesIn = (value: number) => value.toString(2).replaceAll('0', '').length;
const tabulated = (width: number, image: (row: number) => number) =>
  Int32Array.from({ length: 2 ** width }, (_, row) => image(row));

/** Name, lines, the seconds that Zhong gives for the sparse method, and whether a stored spectrum finishes. */
const PERMUTATIONS: [string, number, string, boolean, (width: number) => Int32Array][] = [
  ['hwb7', 7, '', true, hiddenWeightedBit],
  ['hwb12', 12, '', false, hiddenWeightedBit],
  [
    'cycle17_3',
    20,
    '3.84',
    true,
    () => tabulated(20, (row) => (row >> 3 === 2 ** 17 - 1 ? (row & ~7) | ((row + 1) & 7) : row)),
  ],
  [
    'mod1024adder',
    20,
    '1.84',
    true,
    () => tabulated(20, (row) => (row & ~1023) | ((row + (row >> 10)) & 1023)),
  ],
  ['random15', 15, '', false, () => Int32Array.from(new Random(1).shuffle([...Array(2 ** 15).keys()]))],
];

function hiddenWeightedBit(width: number) {
  return tabulated(
    width,
    (row) => ((row << onesIn(row)) | (row >> (width - onesIn(row)))) & (2 ** width - 1),
  );
}

function embeddings({ shared, wanted }: BenchContext) {
  if (!shared) return;
  const row = table('Parity-preserving embedding', 'Garbage/ancillas', 'Published');
  for (const [name, published] of Object.entries(PUBLISHED_COUNTS)) {
    if (!wanted(`embed ${name}`)) continue;
    const { json } = timeRevdd(['synth', join(shared, `corpus/pla/mcnc/${name}.pla`), '--embed', '--parity']);
    row(name, `${json.garbage}/${json.ancillas}`, published);
  }
}

async function reedMuller({ wanted }: BenchContext) {
  const row = table(
    'Reed–Muller',
    'Lines',
    'Gates',
    'Seconds',
    'With a stored sparse spectrum',
    'Published seconds',
  );
  for (const [name, width, published, sparse, make] of PERMUTATIONS) {
    if (!wanted(`rm ${name}`)) continue;
    const images = make(width);
    const { seconds, value } = await timed(() => reedMullerGates(images, width, new Budget()));
    const stored = sparse
      ? inSeconds((await timed(() => sparseSpectrumGates(images, width))).seconds)
      : 'not run';
    row(name, width, value.length, inSeconds(seconds), stored, published);
  }
}

function randomPla(random: Random, inputs: number, outputs: number, cubes: number) {
  const word = (length: number, marks: string) =>
    Array.from({ length }, () => marks[random.below(marks.length)]).join('');
  const rows = Array.from({ length: cubes }, () => `${word(inputs, '01--')} ${word(outputs, '001')}`);
  return [`.i ${inputs}`, `.o ${outputs}`, ...rows, '.e'].join('\n');
}

function wholeRuns({ shared, scratch, wanted }: BenchContext) {
  const generated = join(scratch, 'random.pla');
  writeFileSync(generated, randomPla(new Random(2), 30, 6, 30));
  const files = (shared ? FUNCTIONS : []).map((name) => [name, join(shared!, `corpus/pla/mcnc/${name}.pla`)]);
  const row = table(
    'synth',
    'Inputs',
    'esop lines/gates/cost',
    'bdd lines/gates/cost',
    'Chosen',
    'Seconds, with proof',
  );
  for (const [name, file] of [...files, ['random', generated]]) {
    if (!wanted(`synth ${name}`)) continue;
    const { json, seconds } = timeRevdd(['synth', file, '--timeout', '30']);
    const size = (method: string) => {
      const found = json.candidates?.find((candidate: { method: string }) => candidate.method === method);
      return found ? `${found.lines}/${found.gates}/${found.cost}` : 'too large';
    };
    if (json.error) row(name, '', '', '', json.error, inSeconds(seconds));
    else row(name, json.lines - json.ancillas, size('esop'), size('bdd'), json.method, inSeconds(seconds));
  }
}

async function syrec({ shared, wanted }: BenchContext) {
  const doubling = (leaf: string, levels: number) =>
    Array.from({ length: levels }, (_, i) => {
      const body = i === 0 ? leaf : `call m${i - 1}(x, y); call m${i - 1}(y, x)`;
      return `module m${i}(inout x, inout y) ${body}`;
    }).join('\n');
  const cases: Record<string, string[]> = {
    '256 products of 32 bits': [doubling('x += (y * y)', 9)],
    '2^59 additions': [doubling('x += y', 60)],
    '2^15 products': [doubling('x += (y * y)', 16)],
  };
  if (shared) {
    const folder = join(shared, 'corpus/syrec');
    const files = readdirSync(folder).filter((file) => file.endsWith('.src'));
    cases[`${files.length} MQT programs`] = files.map((file) => readText(join(folder, file)));
  }
  const row = table('SyReC', 'Gates', 'Seconds');
  for (const [name, programs] of Object.entries(cases)) {
    if (!wanted(`syrec ${name}`)) continue;
    const { seconds, value } = await timed(() => {
      try {
        return programs.reduce((gates, program) => gates + parseSyrec(program).gates.length, 0);
      } catch (error) {
        if (error instanceof InputError) return 'refused';
        throw error;
      }
    });
    row(name, value, inSeconds(seconds));
  }
}

const suite: Suite = async (context) => {
  embeddings(context);
  await reedMuller(context);
  wholeRuns(context);
  await syrec(context);
};

export default suite;
