// The options that say what is asked of the files. They are spelled and explained alike on every command.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { COMPARISONS } from '../problem/comparison.js';
import type { ProblemOptions } from '../problem/options.js';
import { choice } from './option-values.js';
import { EXPECTATION } from '../problem/golden.js';
import { displayName } from '../node/files.js';
import type { FormulaFlags } from '../node/formulas.js';

/** As the command line gives them: the specification is still a file's name, and a formula may be. */
export interface ProblemFlags
  extends Omit<ProblemOptions, 'spec' | 'names' | keyof FormulaFlags>, FormulaFlags {
  readonly spec?: string;
}

/** What messages call the two sides. Without a second file, that side is `--expect`. */
export function sideNames(first: string, second: string | undefined): readonly [string, string] {
  return [displayName(first), second === undefined ? EXPECTATION : displayName(second)];
}

function distance(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (!(value >= 0 && value < 1))
    throw new InvalidArgumentError('Give a number from 0 up to 1, such as 0.01.');
  return value;
}

/** A repeated formula adds to the earlier ones, which would else go unchecked. */
function joined(text: string, earlier: string | undefined): string {
  if (earlier === undefined) return text;
  if ([earlier, text].some((each) => each.startsWith('@')))
    throw new InvalidArgumentError('With @FILE, give it once.');
  return `${earlier}\n;${text}`;
}

const OPTIONS: Readonly<Record<keyof ProblemFlags, () => Option>> = {
  expect: () =>
    new Option(
      '--expect <formula>',
      "in place of a golden side: 'b = (a + b) % 13; phase = a < b', or @FILE",
    ).argParser(joined),
  assume: () =>
    new Option('--assume <condition>', "care only for these inputs: 'a < 13 && b < 13', or @FILE").argParser(
      joined,
    ),
  register: () =>
    new Option(
      '--register <name=lines>',
      'name lines as a number, lowest bit first: a=x1..x10; may be repeated',
    ).argParser((text: string, earlier: readonly string[] = []) => [...earlier, text]),
  spec: () => new Option('--spec <file>', "a PLA, SPEC or netlist whose don't-cares apply"),
  compare: () =>
    choice(
      '--compare <what>',
      'what must agree (default: state; function with garbage, a PLA or a netlist)',
      COMPARISONS,
    ),
  ignorePhase: () => new Option('--ignore-phase', 'the same as --compare function'),
  constants: () =>
    new Option(
      '--constants <mask>',
      'constants by name (k=0,w=0), or a mask for each circuit of its width, or MASK_A,MASK_B',
    ),
  garbage: () => new Option('--garbage <mask>', 'garbage by name (w,q7), or masks likewise'),
  cleanAncillas: () =>
    new Option('--clean-ancillas', "a wider circuit's extra trailing lines start at 0 and must end there"),
  ancillas: () => new Option('--ancillas', 'those lines start at 0 and are not observed'),
  map: () =>
    new Option(
      '--map <pairs>',
      'match lines by "position", in "reverse", by pairs such as a=x,out:f=g, or by a placement such as place:2,0,1, which "auto" looks for',
    ),
  tolerance: () =>
    new Option('--tolerance <distance>', 'accept outputs that are proved to be this close').argParser(
      distance,
    ),
};

/** Adds these options to a command; all of them if none is named. */
export function addProblemOptions(command: Command, ...names: (keyof ProblemFlags)[]): Command {
  // The names in constants and garbage may be those of `--register`.
  if (names.includes('constants')) names.push('register');
  for (const name of names.length > 0 ? names : (Object.keys(OPTIONS) as (keyof ProblemFlags)[]))
    command.addOption(OPTIONS[name]());
  return command;
}

/** For the commands that read netlists. */
export interface TopFlag {
  readonly top?: string;
}

export function topOption(): Option {
  return new Option('--top <module>', 'the Verilog module or BLIF model to read');
}
