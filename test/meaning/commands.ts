// Runs revdd's commands on a scenario's files, and says where they depart from the definitions.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { vi } from 'vitest';
import type { Circuit } from '../../src/circuit/circuit.js';
import { COMMANDS } from '../../src/cli/command-table.js';
import * as standardOutput from '../../src/cli/standard-output.js';
import { parseDesign } from '../../src/formats/index.js';
import { truthOf, type Truth } from './definitions.js';
import type { CircuitFile, Scenario } from './scenario.js';
import { extensionOf, written } from './texts.js';

interface Answer {
  readonly error?: string;
  readonly verdict?: string;
  readonly reason?: string;
  readonly comparison?: string;
  readonly distanceBound?: number;
  readonly status?: string;
  readonly output?: string | null;
}

/** Runs a command in this process, since starting one takes a hundred times as long. */
async function revdd(name: string, files: Record<string, string>, args: readonly string[], output?: string) {
  const folder = mkdtempSync(join(tmpdir(), 'revdd-'));
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  const command = new Command(name).exitOverride();
  (await COMMANDS[name].load()).define(command);
  const [stdout, stderr] = (['writeOutput', 'writeMessage'] as const).map((write) =>
    vi.spyOn(standardOutput, write).mockReturnValue(undefined),
  );
  try {
    const placed = args.map((arg) => (arg in files ? join(folder, arg) : arg));
    const target = output ? ['-o', join(folder, output)] : [];
    await command.parseAsync([...placed, ...target, '--json'], { from: 'user' });
    const answer = JSON.parse(String(stdout.mock.calls[0][0])) as Answer;
    const text = answer.output ? readFileSync(answer.output, 'utf8') : undefined;
    return { ...answer, exit: process.exitCode, text };
  } finally {
    process.exitCode = undefined;
    for (const spy of [stdout, stderr]) spy.mockRestore();
    rmSync(folder, { recursive: true });
  }
}

/** What a run came to, and what is wrong with it. */
export interface Finding {
  readonly outcome: string;
  readonly fault?: string;
}

function verdictsAllowed({ equivalent, atLeast, atMost }: Truth, tolerance = 0): string[] {
  if (equivalent) return ['equivalent'];
  if (tolerance === 0) return ['not-equivalent'];
  // A tolerance asks for a proved bound, and an engine's may be too coarse.
  return [
    'unknown',
    ...(atLeast <= tolerance ? ['equivalent'] : []),
    ...(atMost > tolerance ? ['not-equivalent'] : []),
  ];
}

export async function judgeCheck(scenario: Scenario): Promise<Finding> {
  const { files, args } = written(scenario);
  const answer = await revdd('check', files, [...args, '--no-hints', '--threads', '1']);
  const { verdict, comparison, distanceBound = 0, error, reason, exit } = answer;
  const outcome = exit === 2 ? 'refused' : (verdict ?? 'failed');
  const truth = truthOf(scenario);
  const allowed = truth === 'refused' ? [truth] : verdictsAllowed(truth, scenario.tolerance);
  if (!allowed.includes(outcome))
    return { outcome, fault: `${outcome}, not ${allowed.join(' or ')}\n${error ?? reason ?? ''}` };
  if (truth === 'refused' || outcome === 'unknown') return { outcome };
  // A pair that fails only the second half of the default for garbage may say so.
  const named = comparison === truth.comparison || (truth.guarded && exit === 1 && comparison === 'measured');
  if (!named) return { outcome, fault: `${outcome} names ${comparison}, not ${truth.comparison}` };
  const bounded = truth.atLeast <= distanceBound + 1e-9 && distanceBound <= (scenario.tolerance ?? 1e-9);
  if (exit === 0 && !bounded)
    return { outcome, fault: `a wrong bound\n${distanceBound} for a distance of ${truth.atLeast} or more` };
  return { outcome: exit === 0 && !truth.equivalent ? 'close' : outcome };
}

/** In the file's own format. revdd reads quantum gates from TFC, but writes none. */
function outputName(file: CircuitFile): string {
  const unwritable = file.format === 'tfc' && file.gates.some(({ kind }) => !/^(toffoli|fredkin)/.test(kind));
  return `out.${unwritable ? 'real' : extensionOf(file)}`;
}

const LAYOUT = /^\/\/ ([io])((?: \d+)+)$/gm;

/** A changed file, with the roles of the old one. revdd's reader gives the gates and measurements alone. */
async function reread(old: CircuitFile, text: string): Promise<CircuitFile> {
  const lists = [...text.matchAll(LAYOUT)].map(([, when, list]) => [
    when,
    list.trim().split(' ').map(Number),
  ]);
  const file = outputName(old);
  const { gates, measurements = [] } = (await parseDesign(text.replace(LAYOUT, ''), { file })) as Circuit;
  return {
    ...old,
    gates,
    measurements: measurements.map(({ line, bit }) => ({
      qubit: line,
      bit: `${bit?.register}[${bit?.index}]`,
    })),
    layout: Object.fromEntries(lists) as CircuitFile['layout'],
  };
}

function holds(scenario: Scenario): boolean {
  const truth = truthOf(scenario);
  return truth !== 'refused' && truth.atLeast <= (scenario.tolerance ?? 1e-9);
}

/** What is wrong with `text` as a new A. */
async function faultOfOutput(scenario: Scenario, text: string): Promise<string | undefined> {
  const a = await reread(scenario.a, text);
  const bitsOf = ({ measurements }: CircuitFile) =>
    [...new Set(measurements.map(({ bit }) => bit))].sort().join();
  if (bitsOf(a) !== bitsOf(scenario.a)) return `the output measures other bits\n${text}`;
  if (!holds({ ...scenario, a })) return `the output is not equivalent\n${text}`;
  return undefined;
}

export async function judgeDebug(scenario: Scenario): Promise<Finding> {
  const { a } = scenario;
  const { files, args } = written(scenario);
  const answer = await revdd('debug', files, [...args, '--limit', '1'], outputName(a));
  const outcome = answer.exit === 2 ? 'refused' : (answer.status ?? 'failed');
  const truth = truthOf(scenario);
  const allowed =
    truth === 'refused' ? [truth] : truth.equivalent ? ['correct'] : ['fixed', 'no-fix', 'unknown'];
  if (!allowed.includes(outcome))
    return {
      outcome,
      fault: `${outcome}, not ${allowed.join(' or ')}\n${answer.error ?? answer.reason ?? ''}`,
    };
  if (outcome === 'no-fix') {
    // An edit may not weaken the comparison, as one does that leaves clean garbage dirty.
    const isFix = (edited: Scenario): boolean =>
      holds(edited) &&
      ((truth as Truth).comparison !== 'state' || (truthOf(edited) as Truth).comparison === 'state');
    const at = a.gates.findIndex((_, i) =>
      isFix({ ...scenario, a: { ...a, gates: a.gates.toSpliced(i, 1) } }),
    );
    return { outcome, fault: at < 0 ? undefined : `no-fix, but a removal is one\ngate ${at}` };
  }
  if (answer.exit !== 0) return { outcome };
  return { outcome, fault: await faultOfOutput(scenario, answer.text!) };
}

/** A file by itself: it has only the roles that it declares, or that its layout implies. */
export function alone({ a, spec, compare }: Scenario): Scenario | undefined {
  const { roles, layout, declared, declaredIn } = a;
  if (layout && layout.i.length !== layout.o.length) return undefined;
  const isStated = (line: number) =>
    (declaredIn !== 'nowhere' && line < declared) || line >= (layout?.o.length ?? Infinity);
  const own = { ...a, roles: roles.map((role, line) => (isStated(line) ? role : { end: 'kept' as const })) };
  const keepsRoles = roles.every(
    (role, line) => isStated(line) || (role.end === 'kept' && !('constant' in role)),
  );
  return { a: own, b: own, spec: keepsRoles ? spec : undefined, compare };
}

export async function judgePrune(scenario: Scenario): Promise<Finding> {
  const { files, args } = written(scenario, true);
  // A specification is here for its don't-cares, whether or not the circuit meets it.
  const { text, error } = await revdd('prune', files, [...args, '--force'], outputName(scenario.a));
  if (text === undefined) return { outcome: 'failed', fault: `no output\n${error}` };
  const outcome = text.includes('Pruned by revdd') ? 'pruned' : 'unchanged';
  return { outcome, fault: await faultOfOutput({ ...scenario, b: scenario.a }, text) };
}
