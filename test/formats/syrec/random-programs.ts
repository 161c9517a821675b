import type { Random } from '../../../src/base/random.js';
import { LOGICAL, RELATIONAL, WORDWISE } from '../../../src/formats/syrec/ast.js';

const SHAPES = { a: '(3)', b: '(3)', c: '(2)', e: '(1)', m: '[3](3)', g: '[2][2](2)', w: '(5)' };
const NAMES = Object.keys(SHAPES) as (keyof typeof SHAPES)[];

/** A program that uses every construct, with mixed widths, wrong closing guards and indexes out of range. */
export function randomProgram(random: Random) {
  const pick = <T>(items: readonly T[]) => items[random.below(items.length)];
  const chance = (p: number) => random.fraction() < p;
  const without = (names: string[], name: string) => names.filter((other) => other !== name);

  function element(name: string, readable: string[]) {
    const index = (size: number) =>
      `[${chance(0.5) ? random.below(size) : signal(without(without(readable, 'm'), 'g'))}]`;
    return name + (name === 'm' ? index(3) : name === 'g' ? index(2) + index(2) : '');
  }

  function signal(readable: string[], name = pick(readable)): string {
    const width = Number(SHAPES[name as 'a'].at(-2));
    const bits = chance(0.7) ? '' : `.${random.below(width)}${chance(0.6) ? `:${random.below(width)}` : ''}`;
    return element(name, without(readable, name)) + bits;
  }

  function expression(readable: string[], counters: string[], depth: number): string {
    const operand = () => expression(readable, counters, depth - 1);
    if (depth === 0 || chance(0.2)) {
      return chance(0.75) ? signal(readable) : pick([String(random.below(10)), '#a', ...counters]);
    }
    if (chance(0.1)) return pick(['!', '~']) + operand();
    if (chance(0.1)) return `(${operand()} ${pick(['<<', '>>'])} ${random.below(5)})`;
    return `(${operand()} ${pick([...WORDWISE, ...WORDWISE, ...RELATIONAL, ...LOGICAL])} ${operand()})`;
  }

  function statement(modules: string[], counters: string[], depth: number): string {
    const kind = random.below(depth === 0 ? 6 : 10);
    const name = pick(NAMES);
    if (kind === 0) return `${pick(['~', '++', '--'])}= ${signal(NAMES, name)}`;
    if (kind === 1) {
      const sides = pick([
        ['a', 'b'],
        ['m', 'a'],
        ['m', 'm'],
        ['g', 'c'],
      ]);
      return sides.map((side) => element(side, ['e', 'w'])).join(' <=> ');
    }
    if (kind === 2 && chance(0.3)) return `m[c] ${pick(['^', '+', '-'])}= (m[${pick(['e', '1', 'c'])}] + a)`;
    if (kind < 6) {
      return `${signal(NAMES, name)} ${pick(['^', '+', '-'])}= ${expression(without(NAMES, name), counters, 3)}`;
    }
    if (kind === 6 && modules.length > 0) {
      return `${pick(['call', 'uncall'])} ${pick(modules)}(${pick(['a, b', 'b, a'])}, c, e, m, g)`;
    }
    if (kind === 7) {
      const counter = `$i${depth}`;
      const range = `${counter} = ${random.below(4)} to ${random.below(4)} step ${1 + random.below(2)}`;
      if (chance(0.2)) return `for ${random.below(3)} do ${block(modules, counters, depth - 1)} rof`;
      return `for ${range} do ${block(modules, [...counters, counter], depth - 1)} rof`;
    }
    const guard = expression(NAMES, counters, 2);
    const [then, otherwise] = [0, 1].map(() => (chance(0.2) ? 'skip' : block(modules, counters, depth - 1)));
    return `if ${guard} then ${then} else ${otherwise} fi ${chance(0.8) ? guard : expression(NAMES, counters, 1)}`;
  }

  function block(modules: string[], counters: string[], depth: number) {
    const statements = Array.from({ length: 1 + random.below(3) }, () => statement(modules, counters, depth));
    return statements.join(pick([';\n', '\n']));
  }

  const parameters = without(NAMES, 'w').map((name) => `inout ${name}${SHAPES[name as 'a']}`);
  const modules = ['first', 'second', 'main'].map((name, i, all) => {
    const last = i > 0 ? `${pick(['call', 'uncall'])} ${all[i - 1]}(a, b, c, e, m, g)` : '';
    return `module ${name}(${parameters.join(', ')})\nwire w${SHAPES.w}\n${block(all.slice(0, i), [], 2)}\n${last}`;
  });
  return (chance(0.2) ? '// revdd: loop-end=exclusive\n' : '') + modules.join('\n');
}
