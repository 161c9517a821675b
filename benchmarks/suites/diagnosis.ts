import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Circuit } from '../../src/circuit/circuit.js';
import { Random } from '../../src/base/random.js';
import { injectFault } from '../../src/faults/inject.js';
import { listFaults } from '../../src/faults/models/fault-list.js';
import { faultName } from '../../src/faults/models/fault-names.js';
import { SCHEME_NAMES } from '../../src/faults/testable/testable.js';
import { formatReal } from '../../src/formats/real-writer.js';
import { readCircuit } from '../../src/node/files.js';
import { simulate } from '../../src/simulate/simulate.js';
import { majorityAdder } from '../../test/support/arithmetic.js';
import { inSeconds, table, timeRevdd, type BenchContext, type Suite } from '../support/harness.js';
import { randomToffoliCircuit } from '../../test/support/random-circuits.js';

const MODELS = ['smgf', 'smcf'] as const;
const MODEL_FLAGS = ['--model', MODELS.join()];
/** Faults injected into each circuit. */
const DEVICES = 5;

const DIAGNOSED = ['hwb7_61', 'hwb9_119', 'ham15_107', 'rd84_142', 'plus127mod8192_162', 'add64_184'];
const REBUILT = ['hwb9_119', 'add64_184', 'urf3_155'];

type Case = readonly [label: string, path: string];

function run(args: string[]): ReturnType<typeof timeRevdd> {
  const result = timeRevdd(args);
  if (result.status !== 0) throw new Error(`revdd ${args.join(' ')} ended with status ${result.status}`);
  return result;
}

/** A device's responses come from the plain simulator, which knows nothing of faults. */
function writeResponses(file: string, device: Circuit, tests: string[]): void {
  const { runs } = simulate(device, tests);
  writeFileSync(file, runs.map(({ input, output }) => `${input} ${output}\n`).join(''));
}

/** The slowest diagnosis of some injected faults. Each must give exactly the fault's class. */
async function slowestDiagnosis(
  path: string,
  set: { tests: string[]; equivalent: string[][]; untestableFaults: string[] },
  scratch: string,
): Promise<number> {
  const circuit = await readCircuit(path);
  const names = listFaults(circuit, MODELS).faults.map((fault) => faultName(circuit, fault));
  const file = join(scratch, 'responses.txt');
  const seconds = new Random()
    .shuffle(names)
    .slice(0, DEVICES)
    .map((name) => {
      writeResponses(file, injectFault(circuit, name).circuit, set.tests);
      const { json, seconds } = run(['diagnose', path, file, ...MODEL_FLAGS]);
      const expected = [...set.equivalent, set.untestableFaults].find((names) => names.includes(name));
      if (json.candidates.join() !== (expected ?? [name]).join())
        throw new Error(`${path}: ${name} was diagnosed as ${json.candidates}`);
      return seconds;
    });
  return Math.max(...seconds);
}

async function diagnosticSets(cases: Case[], scratch: string): Promise<void> {
  if (cases.length === 0) return;
  console.log(
    `\n\`atpg --diagnostic\` under ${MODELS}, and the slowest \`diagnose\` of ${DEVICES} injected faults, each` +
      " of which must give exactly the fault's class. Targets for hwb9_119: 30 s and 1 s.",
  );
  const row = table(
    'Circuit',
    'Faults',
    'Classes',
    'Tests that only detect',
    'Diagnostic tests',
    'Seconds',
    'Diagnosis, seconds',
  );
  for (const [label, path] of cases) {
    const detecting = run(['atpg', path, ...MODEL_FLAGS]).json.tests.length;
    const { json, seconds } = run(['atpg', path, ...MODEL_FLAGS, '--diagnostic']);
    const diagnosis = await slowestDiagnosis(path, json, scratch);
    row(
      label,
      json.faults,
      json.classes,
      detecting,
      json.tests.length,
      inSeconds(seconds),
      inSeconds(diagnosis),
    );
  }
}

function trees(cases: Case[], scratch: string): void {
  if (cases.length === 0) return;
  console.log(`\n\`diagnose --tree\` under ${MODELS}. The fault-free circuit is one of the leaves.`);
  const row = table('Circuit', 'Leaves', 'Nodes', 'Most steps to a leaf', 'Seconds');
  const file = join(scratch, 'tree.json');
  for (const [label, path] of cases) {
    const { json, seconds } = run(['diagnose', path, ...MODEL_FLAGS, '--tree', file]);
    const { nodes } = JSON.parse(readFileSync(file, 'utf8')) as { nodes: { faults?: string[] }[] };
    const named = nodes.flatMap(({ faults = [] }) => faults);
    if (new Set(named).size !== named.length) throw new Error(`${label}: a fault is in two leaves`);
    row(label, json.tree.classes, nodes.length, json.tree.depth, inSeconds(seconds));
  }
}

function schemes(cases: Case[]): void {
  if (cases.length === 0) return;
  console.log(
    '\n`testable`, with its proof and its fault simulation. Target: every promised fault is caught.',
  );
  const row = table('Circuit', 'Scheme', 'Gates', 'Cost', 'Promised faults caught', 'Seconds');
  for (const [label, path] of cases) {
    for (const scheme of SCHEME_NAMES) {
      const { json, seconds } = run(['testable', path, '--scheme', scheme]);
      const { before, after, coverage } = json;
      const { faults, simulated, detected } = coverage;
      if (detected !== simulated) throw new Error(`${label}: ${scheme} misses a promised fault`);
      row(
        label,
        scheme,
        `${before.gates} → ${after.gates}`,
        `${before.cost} → ${after.cost}`,
        simulated === faults ? `all ${faults}` : `all ${simulated} sampled from ${faults}`,
        inSeconds(seconds),
      );
    }
  }
}

function generatedCases({ scratch }: BenchContext): Case[] {
  const circuits: [string, Circuit][] = [
    ['random, 12 lines, 500 gates', randomToffoliCircuit(new Random(), 12, 500)],
    ['32-bit adder', majorityAdder(32)],
  ];
  return circuits.map(([label, circuit], index) => {
    const path = join(scratch, `generated-${index}.real`);
    writeFileSync(path, formatReal(circuit));
    return [label, path];
  });
}

const suite: Suite = async (context) => {
  const { shared, scratch, wanted } = context;
  const generated = generatedCases(context);
  const casesOf = (part: string, names: string[]): Case[] =>
    (shared ? names : [])
      .map((name): Case => [name, `${shared}/corpus/real/${name}.real`])
      .concat(generated)
      .filter(([label]) => wanted(`${part} ${label}`));
  await diagnosticSets(casesOf('diagnostic', DIAGNOSED), scratch);
  trees(casesOf('tree', DIAGNOSED), scratch);
  schemes(casesOf('testable', REBUILT));
};

export default suite;
