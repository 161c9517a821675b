import { describe, expect, it } from 'vitest';
import { range } from '../../../src/base/range.js';
import { holds } from '../../../src/circuit/dynamic.js';
import { parseQasm } from '../../../src/formats/qasm/reader.js';
import { formatQasm } from '../../../src/formats/qasm/writer.js';

const HEAD = 'qubit[2] q; bit[3] c; bit b; const int k = 2;\n';
const kindsOf = (body: string) => parseQasm(HEAD + body).gates.map(({ kind }) => kind);

/** For each value of c, and b = 0. */
function tableOf(text: string): boolean[] {
  const [event] = parseQasm(text).dynamic!.events;
  if (event.kind !== 'if') throw new Error('no branch');
  return range(8).map((c) =>
    holds(event.condition, ({ register, index }) => register === 'c' && ((c >> index) & 1) === 1),
  );
}

describe('conditions', () => {
  it.each<[string, (c: number) => unknown]>([
    ['c == 5', (c) => c === 5],
    ['c != 0x3', (c) => c !== 3],
    ['c == "110"', (c) => c === 6],
    ['c', (c) => c],
    ['c[1] == true', (c) => c & 2],
    ['c[0] == 0 && !b', (c) => !(c & 1)],
    ['c[0] != c[2] || c > k + 3', (c) => (c & 1) !== c >> 2 || c > 5],
    ['c[0] | c[1] ^ c[2] & c[0]', (c) => (c & 1) | (((c >> 1) & 1) ^ ((c >> 2) & c))],
    ['(c & 5) == 4', (c) => (c & 5) === 4],
    ['~c <= 2', (c) => 7 - c <= 2],
    ['uint[2](c) < 2', (c) => (c & 3) < 2],
    ['int[3](c) == 7', (c) => c === 7],
    ['bool(c[1:2]) == c[0]', (c) => Number(c > 1) === (c & 1)],
  ])('reads and writes %s', (condition, meaning) => {
    const text = `${HEAD}if (${condition}) x q[0];`;
    const table = range(8).map((c) => Boolean(meaning(c)));
    expect([tableOf(text), tableOf(formatQasm(parseQasm(text), 3))]).toEqual([table, table]);
  });

  it('holds numbers beyond a double', () => {
    const text = `qreg q[1]; creg c[70]; if(c==${2n ** 69n + 1n}) x q[0];`;
    expect(formatQasm(parseQasm(text), 2)).toContain(`if(c==${2n ** 69n + 1n}) x q[0];`);
  });

  it('settles those on constants, and gives each else to the nearest if', () => {
    expect(parseQasm(`${HEAD}for int i in [0:2] if (i == k) x q[0]; else h q[0];`)).not.toHaveProperty(
      'dynamic',
    );
    expect(kindsOf('for int i in [0:2] if (i == k) x q[0]; else h q[0];')).toEqual(['h', 'h', 'toffoli']);
    expect(kindsOf('if (k == 1) if (b) x q[0]; else y q[0]; else z q[0];')).toEqual(['z']);
    expect(kindsOf('if (k == 2) s q[0]; else if (b) { x q[0]; } else y q[0]; t q[0];')).toEqual(['s', 't']);
    expect(kindsOf('if (c == 8) x q[0];')).toEqual([]);
  });
});

describe('resets and measurements', () => {
  it('takes resets in a gate as constants where they open the program, and else as events', () => {
    const { lines, dynamic } = parseQasm(
      `${HEAD}gate zero a { reset a; } gate plus a { zero a; h a; }\nplus q[0];\nplus q;`,
    );
    expect(lines.map(({ constant }) => constant)).toEqual([0, 0]);
    expect(dynamic?.events).toEqual([{ kind: 'reset', line: 0, at: 1, sourceLine: 4 }]);
  });

  it('writes branches as it read them, under a layout too', () => {
    const body = [
      'c[0] = measure q[1];',
      'if (c == 1) {',
      '  if (!b) {',
      '    reset q[1];',
      '  }',
      '} else {',
      '  cx q[1], q[0];',
      '}',
    ].join('\n');
    expect(formatQasm(parseQasm(`// i 1 0\n// o 0 1\n${HEAD}${body}`), 3)).toContain(`bit b;\n${body}\n`);
  });

  it.each([
    ['while (b) x q[0];', "a 'while' loop is not supported"],
    ['if (c + 1 == 2) x q[0];', "arithmetic on measured bits, such as '+'"],
    ['if (c << 1) x q[0];', 'arithmetic on measured bits'],
    ['if (int[3](c) < 2) x q[0];', 'signed numbers'],
    ['if (c == -1) x q[0];', 'negative'],
    ['b = c[0] ^ c[1];', 'classical arithmetic'],
    ['c[0] ^= b;', 'classical arithmetic'],
    ['else x q[0];', "follows no 'if'"],
    ['if (b) { x q[0];', 'cut off'],
    ['if (b) { qubit r; }', 'cannot be declared'],
    ['for int i in [0:3] { if (b) break; }', "'break' is not supported"],
    ['gate g a { reset a; } inv @ g q[0];', 'holds a reset'],
    ['gate g a { measure a; }', "in a gate's body"],
  ])('refuses %s', (body, cause) => {
    expect(() => parseQasm(HEAD + body, { file: 'p.qasm' })).toThrow(cause);
    expect(() => parseQasm(HEAD + body, { file: 'p.qasm' })).toThrow(/^p\.qasm:2: /);
  });

  it.each(['if (b && c[0]) x q[0];', 'if (b) { b = measure q[0]; x q[0]; }'])(
    'cannot write %s in version 2',
    (body) => {
      expect(() => formatQasm(parseQasm(HEAD + body, { file: 'p.qasm' }), 2)).toThrow(
        /^p\.qasm:2: OpenQASM 2 cannot/,
      );
    },
  );
});
