// The four jobs, from the editors' text to what the page shows.
import { InputError } from '../../base/input-error.js';
import type { JobOptions, OnProgress } from '../../base/job.js';
import { check } from '../../check/check.js';
import type { AnyDesign } from '../../circuit/boolean-function.js';
import { applyFix } from '../../circuit/edit.js';
import { hasParameters } from '../../circuit/parameters.js';
import { isCircuit } from '../../circuit/specification.js';
import { debug } from '../../debug/debug.js';
import { Walk } from '../../draw/interactive/walk.js';
import { formatJson } from '../../draw/json/format-json.js';
import { atpgReport } from '../../draw/report/atpg-report.js';
import { checkReport } from '../../draw/report/check-report.js';
import { debugReport } from '../../draw/report/debug-report.js';
import { pruneReport } from '../../draw/report/prune-report.js';
import { generateTests } from '../../faults/atpg/atpg.js';
import { formatTests } from '../../faults/patterns.js';
import { hidesGarbage } from '../../faults/subject.js';
import { EXPECTATION } from '../../problem/golden.js';
import type { Formula } from '../../problem/options.js';
import { redeclared } from '../../problem/redeclared.js';
import { prune } from '../../prune/prune.js';
import { garbageWarning, requireTrustedMask, savePruned } from '../../prune/saving.js';
import { Failure, type Answer, type Service } from '../messages.js';
import { commandWords, fileWord, flagWords, libraryOptions, shellText, SPEC } from '../options.js';
import { stemOf, type Job, type Slot, type Workspace } from '../workspace.js';
import { EditedCircuit, type CircuitFile } from './edited-circuit.js';
import { readDesign, remarkOf, type DesignFile } from './reading.js';

/** A browser ends a tab that takes much more, and an answer of "unknown" is better than that. */
const MOST_MEMORY = 2 ** 31;

/** An answer, with what the worker keeps to follow it up. */
export interface Finished {
  readonly answer: Answer;
  readonly walk?: Walk;
  readonly apply?: Service['apply'];
}

/** What the circuit is compared with. */
interface Second {
  readonly name: string;
  readonly design?: AnyDesign;
  readonly expect?: Formula;
  /** How the command line gives it. */
  readonly operands: readonly string[];
}

interface Setting {
  readonly workspace: Workspace;
  readonly first: DesignFile;
  readonly limits: JobOptions;
  readonly warn: (message: string) => void;
  readonly readSecond: () => Promise<Second>;
}

interface Result extends Partial<Pick<Answer, 'downloads' | 'changes' | 'next'>> {
  /** What follows the circuit on the command line, before the form's options. */
  readonly operands?: readonly string[];
  readonly report: (command: readonly string[]) => string;
  readonly json: string;
  readonly walk?: Walk;
  readonly change?: (target: EditedCircuit, index: number) => Promise<void>;
}

function circuitOf(file: DesignFile): CircuitFile {
  if (isCircuit(file.design)) return file as CircuitFile;
  throw new InputError('this is a function, but the first editor must hold a circuit', { file: file.name });
}

async function runCheck({ workspace, first, limits, readSecond }: Setting): Promise<Result> {
  const { name, design, expect, operands } = await readSecond();
  const names = [first.name, name] as const;
  const options = { ...libraryOptions('check', workspace.options), ...limits, expect, names };
  const result = await check(first.design, design, options);
  const isPlain = (side?: AnyDesign): boolean =>
    !side || !isCircuit(side) || !(side.dynamic ?? hasParameters(side));
  const canDebug = isCircuit(first.design) && [first.design, design].every(isPlain);
  limits.onProgress?.({ stage: 'drawing' });
  return {
    operands,
    report: (command) => checkReport(first.design, design, result, options, command),
    json: formatJson('check', result),
    walk: Walk.of(first.design, design, result, options),
    next: result.verdict === 'not-equivalent' && canDebug ? 'debug' : undefined,
  };
}

async function runDebug({ workspace, first, limits, readSecond }: Setting): Promise<Result> {
  const faulty = circuitOf(first).design;
  const { name, design, expect, operands } = await readSecond();
  const names = [first.name, name] as const;
  const options = { ...libraryOptions('debug', workspace.options), ...limits, expect, names };
  const result = await debug(faulty, design, options);
  const { groups } = result;
  return {
    operands,
    report: (command) => debugReport(result, options, command),
    json: formatJson('debug', result),
    changes: groups.length,
    change: (target, index) => target.edit(groups[index], applyFix(faulty, groups[index])),
  };
}

async function runPrune({ workspace, first, limits, warn, readSecond }: Setting): Promise<Result> {
  const source = circuitOf(first);
  const second = workspace.options[SPEC] ? await readSecond() : undefined;
  const spec = second?.design;
  if (spec && isCircuit(spec))
    throw new InputError('this is a circuit, but --spec takes a PLA, a SPEC file or a netlist', {
      file: second.name,
    });
  // OpenQASM 2 would write a new negative control as more gates than it saved.
  const gates = new EditedCircuit(source).format === 'qasm2' ? ('same' as const) : undefined;
  const options = {
    ...libraryOptions('prune', workspace.options),
    ...limits,
    spec,
    expect: second?.expect,
    gates,
  };
  const circuit = redeclared(source.design, options);
  requireTrustedMask(circuit, options, first.name);
  const result = await prune(source.design, options);
  const warning = garbageWarning(circuit, result, options);
  if (warning) warn(warning);
  return {
    operands: [spec ? ['--spec'] : [], second?.operands ?? [], gates ? flagWords('gates', gates) : []].flat(),
    report: (command) => pruneReport(circuit, result, first.name, command),
    json: formatJson('prune', result),
    changes: result.edits.length > 0 ? 1 : 0,
    change: (target) => savePruned(target, result, options),
  };
}

async function runAtpg({ workspace, first, limits }: Setting): Promise<Result> {
  const { constants, garbage, register, ...given } = libraryOptions('atpg', workspace.options);
  const circuit = redeclared(circuitOf(first).design, { constants, garbage, register });
  const options = { ...given, ...limits, hideGarbage: hidesGarbage({ ...given, garbage }) };
  const result = await generateTests(circuit, options);
  const heading = [
    shellText(['revdd', ...commandWords('atpg', [fileWord(first.name)], workspace.options)]),
    `lines: ${circuit.lines.map(({ name }) => name).join(' ')}`,
  ];
  return {
    report: (command) => atpgReport(circuit, result, first.name, options, command),
    json: formatJson('atpg', result),
    downloads: [
      { label: 'Tests', name: `${stemOf(first.name)}-tests.txt`, text: formatTests(result.tests, heading) },
    ],
  };
}

const RUNNERS: Readonly<Record<Job, (setting: Setting) => Promise<Result>>> = {
  check: runCheck,
  debug: runDebug,
  prune: runPrune,
  atpg: runAtpg,
};

const MISSING: Readonly<Record<Slot, string>> = {
  circuit: 'Open, drop or paste a circuit in the first editor.',
  golden: 'This job needs a second side: open, drop or paste one in the second editor.',
  formula: 'Write what the circuit should compute in the second editor, such as b = a + b.',
};

export async function runJob(job: Job, workspace: Workspace, onProgress: OnProgress): Promise<Finished> {
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const slotsByName = new Map<string | undefined, Slot>();
  const filled = (slot: Slot): Workspace[Slot] => {
    if (workspace[slot].text.trim()) return workspace[slot];
    throw new InputError(MISSING[slot]);
  };
  const read = async (slot: Slot): Promise<DesignFile> => {
    onProgress({ stage: 'reading' });
    const file = await readDesign(filled(slot), slot, { warn, parameters: job === 'check' });
    onProgress({ stage: 'working' });
    if (!slotsByName.has(file.name)) slotsByName.set(file.name, slot);
    return file;
  };
  const readSecond = async (): Promise<Second> => {
    if (workspace.against === 'golden') {
      const { name, design } = await read('golden');
      return { name, design, operands: [fileWord(name)] };
    }
    const { name, text } = filled('formula');
    slotsByName.set(name, 'formula');
    return { name: EXPECTATION, expect: { text, file: name }, operands: flagWords('expect', text.trim()) };
  };
  try {
    const first = await read('circuit');
    const limits = { onProgress, maxMemory: MOST_MEMORY };
    const result = await RUNNERS[job]({ workspace, first, limits, warn, readSecond });
    const { operands = [], walk, change, next, changes = 0, downloads = [] } = result;
    const command = commandWords(job, [fileWord(first.name), ...operands], workspace.options);
    const report = result.report(command);
    const stem = `${stemOf(first.name)}-${job}`;
    return {
      answer: {
        commandLine: shellText(['revdd', ...command]),
        report,
        warnings,
        downloads: [
          ...downloads,
          { label: 'Report', name: `${stem}.html`, text: report },
          { label: 'JSON', name: `${stem}.json`, text: `${result.json}\n` },
        ],
        changes,
        walk: walk?.outline,
        next,
      },
      walk,
      async apply(index) {
        const target = new EditedCircuit(circuitOf(first));
        await change?.(target, index);
        return { file: target.file, warnings: target.warnings };
      },
    };
  } catch (error) {
    throw new Failure(
      remarkOf(error, error instanceof InputError ? slotsByName.get(error.location.file) : undefined),
    );
  }
}
