import { InputError } from '../../base/input-error.js';
import { jsonText } from '../../base/json-text.js';
import type { CheckResult } from '../../check/check.js';
import type { DebugResult } from '../../debug/result.js';
import type { TestSet } from '../../faults/atpg/atpg.js';
import type { Coverage } from '../../faults/coverage.js';
import type { Diagnosis, Residue, TestFormula } from '../../faults/diagnosis/index.js';
import type { Injection } from '../../faults/inject.js';
import type { Testable } from '../../faults/testable/index.js';
import type { PruneResult } from '../../prune/types.js';
import type { SimulationResult } from '../../simulate/simulate.js';
import type { Embedding, SynthesisResult } from '../../synth/index.js';
import { debugJson } from './debug-json.js';

/** For each command, what the library's functions behind it return. */
export interface CommandResults {
  readonly check: CheckResult;
  readonly debug: DebugResult;
  readonly prune: PruneResult;
  readonly atpg: TestSet | TestFormula;
  readonly faultsim: Coverage;
  readonly diagnose: Diagnosis | Residue;
  readonly inject: Injection;
  readonly testable: Testable;
  readonly synth: SynthesisResult | Embedding;
  readonly simulate: SimulationResult;
}

const asItIs = (result: object): object => result;
const withoutCircuit = (result: object): object => ({ ...result, circuit: undefined });

const FIELDS: { readonly [Command in keyof CommandResults]: (result: CommandResults[Command]) => object } = {
  check: asItIs,
  debug: debugJson,
  // As in debug, the gate of a removal is the removed one.
  prune: (result) =>
    withoutCircuit({
      ...result,
      edits: result.edits.map((edit) => ({ ...edit, gate: edit.gate ?? edit.was })),
    }),
  atpg: asItIs,
  faultsim: asItIs,
  diagnose(result) {
    if ('repaired' in result) return { ...result, repaired: undefined };
    // `classes` is a count in every command.
    const { classes, ...rest } = result;
    return { ...rest, classes: classes?.length ?? null, groups: classes };
  },
  inject: withoutCircuit,
  testable: ({ provedBy, ...rest }) => withoutCircuit({ ...rest, engine: provedBy }),
  synth: withoutCircuit,
  simulate: asItIs,
};

/** The fields of a command's JSON that come from its job's result. They may still hold bigints. */
export function jsonFields<Command extends keyof CommandResults>(
  command: Command,
  result: CommandResults[Command],
): object {
  if (Object.hasOwn(FIELDS, command)) return FIELDS[command](result);
  throw new InputError(`there is no JSON for "${command}"; choose from ${Object.keys(FIELDS).join(', ')}`);
}

/**
 * A result as the text that its command prints with `--json`: bigints are decimal strings, gates are text, and circuits
 * are left out. Only the fields that tell of files are missing: `output`, and the labels of `simulate`.
 */
export function formatJson<Command extends keyof CommandResults>(
  command: Command,
  result: CommandResults[Command],
): string {
  return jsonText(jsonFields(command, result));
}
