// The usual reasons why a right circuit fails its formula, each with the options that would remove it.
import { shellWord } from '../../base/shell.js';
import type { Circuit } from '../../circuit/circuit.js';
import { RegisterTable, type NamedLines } from '../../circuit/registers.js';
import type { MatchedPair } from '../../problem/matching.js';
import type { ProblemOptions } from '../../problem/options.js';
import type { Cause } from './causes.js';

/** A hint with more names than this is of no use on a command line. */
const MOST_NAMES = 8;

const namesOf = (registers: readonly NamedLines[]): string[] => registers.map(({ name }) => name);

/** Names can be added to names, and not to a mask. */
function declaring(
  kind: 'constants' | 'garbage',
  entries: readonly string[],
  options: ProblemOptions,
  words: string,
): Cause | undefined {
  const given = options[kind];
  if (entries.length === 0 || entries.length > MOST_NAMES || /^[01,-]+$/.test(given ?? '')) return undefined;
  const text = [given ?? [], entries].flat().join(',');
  return { options: { [kind]: text }, flags: `--${kind} ${shellWord(text)}`, words };
}

function reversed(
  registers: readonly NamedLines[],
  { lines }: Circuit,
  options: ProblemOptions,
): Cause | undefined {
  const wide = new Map(
    registers.filter((each) => each.lines.length > 1).map((each) => [each.name, each.lines]),
  );
  const isPlain = [...wide.keys()].every((name) => /^\w+$/.test(name));
  if (wide.size === 0 || wide.size > MOST_NAMES || !isPlain || options.register !== undefined)
    return undefined;
  const register = [...wide].map(([name, members]) => {
    const names = members.map((line) => lines[line].name).reverse();
    const isRun = members.every((line, bit) => line === members[0] + bit);
    return `${name}=${isRun ? `${names[0]}..${names.at(-1)}` : names.join(',')}`;
  });
  const flags = register.map((definition) => `--register ${shellWord(definition)}`).join(' ');
  return { options: { register }, flags, words: 'with the highest bit of each register first' };
}

/** Each on its own, if it applies: ancillas that were not declared, the other order of bits, and dirty ancillas. */
export function formulaCauses(
  circuit: Circuit,
  { formula, a }: MatchedPair,
  options: ProblemOptions,
): Partial<Record<'ancillas' | 'order' | 'dirt', Cause>> {
  const { lines } = a.design as Circuit;
  const [read, assigned] = [formula?.read ?? [], formula?.assigned ?? []];
  const table = new RegisterTable(circuit, options.register);
  const outside = (registers: readonly NamedLines[], direction: 'inputs' | 'outputs'): NamedLines[] => {
    const taken = new Set(registers.flatMap((each) => each.lines));
    return table
      .partition(direction, registers)
      .filter((each) => !each.lines.some((line) => taken.has(line)));
  };
  const unread = namesOf(
    outside(read, 'inputs').filter((each) => each.lines.every((line) => lines[line].constant === undefined)),
  );
  const others = namesOf(
    outside([...assigned, ...read], 'outputs').filter((each) =>
      each.lines.some((line) => !lines[line].garbage),
    ),
  );
  const start = `if ${unread.join(', ')} start${unread.length > 1 ? '' : 's'} at 0`;
  const end = `the registers of the formula are right, but not all of ${others.join(', ')} ends as it started`;
  return {
    ancillas: declaring(
      'constants',
      unread.map((name) => `${name}=0`),
      options,
      start,
    ),
    order: reversed([...read, ...assigned], circuit, options),
    dirt: declaring('garbage', others, options, end),
  };
}
