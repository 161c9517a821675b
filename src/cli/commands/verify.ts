import type { Command } from 'commander';
import { Budget } from '../../base/budget.js';
import { InputError } from '../../base/input-error.js';
import { verify, type VerifyResult } from '../../check/certificates.js';
import { displayName, readAnyDesign, readFunction } from '../../node/files.js';
import { readFormulas } from '../../node/formulas.js';
import { withTextPieces } from '../../node/read-pieces.js';
import { matchingLines } from '../check-text.js';
import { implement, type Answer, type Invocation } from '../command.js';
import { EXIT } from '../failure.js';
import {
  addProblemOptions,
  topOption,
  sideNames,
  type ProblemFlags,
  type TopFlag,
} from '../problem-options.js';

type Options = TopFlag & ProblemFlags;

export function define(command: Command): void {
  command
    .description(
      'Check a certificate from check or prune, with a small checker that uses no engine. Give the options that it was made with.\n' +
        'Exits 0 if it is accepted, 1 if not, and 2 on bad input.',
    )
    .usage('[options] <a> [b] <certificate>')
    .argument('<a>', 'a circuit')
    .argument('[b]', 'a circuit, a PLA or SPEC file, or a netlist; or give --expect')
    .argument('[certificate]', 'the proof that they are equivalent');
  addProblemOptions(command).addOption(topOption());
  const examples = [
    'revdd verify adder.real adder-mapped.real adder.proof',
    "revdd verify adder.real --expect 'b = a + b' adder.proof",
  ];
  implement(command, examples, run, (reason) => ({ accepted: false, reason }));
}

function headline({ accepted, reason, line, seconds }: VerifyResult, file: string): string {
  if (accepted) return `Accepted (${seconds.toFixed(2)} s)`;
  return `Not accepted: ${line === undefined ? '' : `${file}:${line}: `}${reason}`;
}

async function run({ args, options, job, warn }: Invocation<Options>): Promise<Answer> {
  if (args.length < (options.expect === undefined ? 3 : 2))
    throw new InputError('give two designs and a certificate, or a circuit, --expect and a certificate');
  const [first, second] = args.slice(0, -1) as [string, string?];
  const file = args[args.length - 1];
  const names = sideNames(first, second);
  const a = await readAnyDesign(first, warn, options.top);
  const b = second === undefined ? undefined : await readAnyDesign(second, warn, options.top);
  const spec = options.spec === undefined ? undefined : await readFunction(options.spec, warn, options.top);
  const settings = { ...options, ...readFormulas(options), ...job(), spec, names };
  const budget = new Budget(settings);
  const result = await withTextPieces(
    file,
    () => budget.poll(),
    (pieces) => verify(a, b, pieces, settings),
  );
  return {
    json: result,
    text: () => [
      headline(result, displayName(file)),
      result.accepted ? 'This is proved:' : 'This is not proved, though it may be true:',
      ...result.claim.map((sentence) => `  ${sentence}`),
      ...matchingLines(result.matching, b !== undefined),
    ],
    exit: result.accepted ? EXIT.yes : EXIT.no,
  };
}
