// How fast large files are read and written, and how soon a file over the limits is refused.
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { measure, type Circuit } from '../../src/circuit/circuit.js';
import { Random } from '../../src/base/random.js';
import { formatDesign, type TextFormat } from '../../src/formats/format-table.js';
import { inSeconds, peakMebibytes, table, timed, timeRevdd, type Suite } from '../support/harness.js';
import { randomToffoliCircuit } from '../../test/support/random-circuits.js';

const MILLION = 1_000_000;
const TARGET_SECONDS = 2;

/** What a compiler puts out: CNOT gates between rotations by arbitrary angles. */
function compiled(random: Random, width: number, gates: number): Circuit {
  const circuit = randomToffoliCircuit(random, width, gates, 1);
  return {
    ...circuit,
    gates: circuit.gates.map((gate) =>
      gate.controls.length > 0 ? gate : { ...gate, kind: 'rz', angles: [random.fraction()] },
    ),
  };
}

const CASES: [label: string, TextFormat, (random: Random) => Circuit][] = [
  ['Toffoli gates', 'real', (random) => randomToffoliCircuit(random, 100, MILLION)],
  ['Toffoli gates', 'tfc', (random) => randomToffoliCircuit(random, 100, MILLION)],
  ['Toffoli gates', 'qc', (random) => randomToffoliCircuit(random, 100, MILLION)],
  ['Toffoli gates', 'qasm', (random) => randomToffoliCircuit(random, 100, MILLION)],
  ['x, cx and ccx', 'qasm2', (random) => randomToffoliCircuit(random, 100, MILLION, 2)],
  ['cx and rz', 'qasm2', (random) => compiled(random, 100, MILLION)],
  ['wide', 'real', (random) => randomToffoliCircuit(random, 10_000, 2 * MILLION)],
  ['wide', 'qasm', (random) => randomToffoliCircuit(random, 10_000, 2 * MILLION)],
];

const doubling = (level: (i: number) => string): string =>
  Array.from({ length: 64 }, (_, i) => level(i)).join('\n');

const TOO_LARGE: Record<string, string> = {
  'modules.real': `.variables a\n.define m0_ a\nt1 a\n.enddefine\n${doubling(
    (i) => `.define m${i + 1}_ a\nm${i}_ a\nm${i}_ a\n.enddefine`,
  )}\n.begin\nm64_ a\n.end`,
  'definitions.qasm': `qubit q;\ngate m0 a { x a; }\n${doubling((i) => `gate m${i + 1} a { m${i} a; m${i} a; }`)}\nm64 q;`,
  'loops.qasm': `qubit q;\n${doubling(() => 'for int i in [0:1]')} x q;`,
  'calls.src': `module m0(inout a(1)) ~= a\n${doubling((i) => `module m${i + 1}(inout a(1)) call m${i}(a); call m${i}(a)`)}`,
};

const suite: Suite = async ({ scratch, wanted }) => {
  console.log(
    `Reading is \`revdd info\` as a whole process. Target: a million gates in ${TARGET_SECONDS} s.`,
  );
  const row = table(
    'Circuit',
    'Format',
    'Lines',
    'Gates',
    'MiB',
    'Write (s)',
    'Read (s)',
    'Peak MiB',
    'Target',
  );
  for (const [label, format, generate] of CASES) {
    if (!wanted(`${label} ${format}`)) continue;
    const circuit = generate(new Random(1));
    const file = join(scratch, `large.${format}`);
    const written = await timed(() => formatDesign(circuit, format));
    writeFileSync(file, written.value);
    const { seconds, json } = timeRevdd(['info', file], { repeats: 2 });
    const { gates, controls, cost } = measure(circuit);
    if (json.gates !== gates || json.controls !== controls || json.cost !== cost)
      throw new Error(`${label} in ${format} did not read back as it was written`);
    row(
      label,
      format,
      circuit.lines.length,
      gates,
      Math.round(statSync(file).size / 2 ** 20),
      inSeconds(written.seconds),
      inSeconds(seconds),
      peakMebibytes(['info', file]),
      seconds <= (TARGET_SECONDS * gates) / MILLION ? 'met' : 'missed',
    );
  }
  const refusal = table('File that expands to 2^64 gates', 'Refused after (s)');
  for (const [name, text] of Object.entries(TOO_LARGE)) {
    if (!wanted(name)) continue;
    writeFileSync(join(scratch, name), text);
    const { seconds, json } = timeRevdd(['info', join(scratch, name)]);
    if (!/the limit of/.test(json.error)) throw new Error(`${name} was not refused: ${json.error}`);
    refusal(name, inSeconds(seconds));
  }
};

export default suite;
