import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { checkOn } from '../../../src/check/check.js';
import type { CheckOptions } from '../../../src/check/options.js';
import { parseQasm } from '../../../src/formats/qasm/reader.js';
import {
  adders,
  estimations,
  fourierTransforms,
  qasmOf,
  teleportations,
  toffolis,
  without,
  type Twins,
} from '../../support/dynamic-programs.js';

const check = (a: string, b: string | undefined, options: CheckOptions = {}) =>
  checkOn(undefined, parseQasm(a), b === undefined ? b : parseQasm(b), {
    hints: false,
    timeout: 30,
    ...options,
  });
const CLEAN = { cleanAncillas: true };

describe('families that no state vector holds', () => {
  it.each<[string, Twins]>([
    ['adders', adders(40, false)],
    ['adders with four T gates', adders(40, true)],
    ['Toffoli gates', toffolis(new Random(), 40, 100)],
    ['teleportations', teleportations(40)],
    ['Fourier transforms', fourierTransforms(40)],
    ['phase estimations', estimations(new Random(), 24)],
  ])('proves %s, and refutes what loses a correction or a reset', async (_, { plain, dynamic }) => {
    const options = dynamic.qubits > plain.qubits ? CLEAN : {};
    const against = (program: typeof plain) => check(qasmOf(plain), qasmOf(program), options);
    expect(await against(dynamic)).toMatchObject({ verdict: 'equivalent', comparison: 'state', exact: true });
    for (const op of ['if', 'reset'] as const)
      if (dynamic.body.some((each) => each.op === op))
        expect((await against(without(op, dynamic))).verdict, op).toBe('not-equivalent');
  });

  it('names the one outcome whose correction is lost', async () => {
    const { plain, dynamic } = adders(40, true);
    const text = qasmOf(dynamic).replace(/^if \(m\[17\]\).*$/m, '');
    const { counterexample } = await check(qasmOf(plain), text, CLEAN);
    const line = text.split('\n').findIndex((each) => each.startsWith('m[17] =')) + 1;
    expect(counterexample?.differsIn).toBe('phase');
    expect(counterexample?.outcomes?.values.filter(({ value }) => value)).toEqual([
      { side: 'b', label: 'm[17]', value: 1, sourceLine: line },
    ]);
  });

  it('compares two dynamic circuits whose outcomes are results', async () => {
    const [a, b] = [adders(40, false), adders(40, true)].map(({ dynamic }) => dynamic);
    const constants = '-'.repeat(81) + '0'.repeat(40);
    expect((await check(qasmOf(a), qasmOf(b), { constants })).verdict).toBe('equivalent');
    expect((await check(qasmOf(a), qasmOf(without('if', b)), { constants })).verdict).toBe('not-equivalent');
  });

  it('holds measured uncomputation to a formula', async () => {
    const { dynamic } = adders(40, true);
    const options = {
      register: ['a=q0..q39', 'b=q40..q79', 'z=q80'],
      constants: 'q81..q120=0',
      expect: 'b = a + b; z = z ^ (a + b) >> 40',
    };
    expect(await check(qasmOf(dynamic), undefined, options)).toMatchObject({
      verdict: 'equivalent',
      comparison: 'state',
    });
    const { verdict, counterexample } = await check(qasmOf(without('if', dynamic)), undefined, options);
    expect(verdict).toBe('not-equivalent');
    expect(counterexample?.outcomes?.values.filter(({ value }) => value)).toMatchObject([{ label: 'm[0]' }]);
    const assume = 'a[0] == 1 && b[0] == 1';
    expect((await check(qasmOf(without('if', dynamic)), undefined, { ...options, assume })).verdict).toBe(
      'equivalent',
    );
  });
});

describe('what a dynamic circuit means', () => {
  const TELEPORT =
    'h q[1]; cx q[1], q[2]; cx q[0], q[1]; h q[0]; m[0] = measure q[0]; m[1] = measure q[1]; if (m[1]) x q[2]; if (m[0]) z q[2];';
  const onTwo = (body: string) => `qubit[2] q; bit[2] c; bit[2] m; ${body}`;
  it.each<[string, string, string, boolean, CheckOptions?]>([
    ['a scratch bit gives the input away', 'cx q[0], q[1];', 'm[0] = measure q[0]; if (m[0]) x q[1];', false],
    [
      'but not what measuring shows',
      'cx q[0], q[1];',
      'm[0] = measure q[0]; if (m[0]) x q[1];',
      true,
      { compare: 'measured' },
    ],
    [
      'every qubit counts for that',
      'cx q[0], q[1]; x q[0];',
      'm[0] = measure q[0]; if (m[0]) x q[1]; m[1] = measure q[1];',
      false,
      { compare: 'measured' },
    ],
    ['a reset discards', 'z q[0]; z q[0];', 'z q[0]; z q[0]; reset q[0];', false],
    [
      'a reset of a clean qubit does not',
      'reset q[1];',
      'reset q[1]; cx q[0], q[1]; cx q[0], q[1]; reset q[1];',
      true,
    ],
    ['a reset of a copy measures', 'reset q[1];', 'reset q[1]; cx q[0], q[1]; reset q[1];', false],
    [
      'a flip where it was 1 is a reset',
      'h q[0]; reset q[0];',
      'm[0] = measure q[0]; if (m[0]) x q[0];',
      true,
    ],
    [
      'the last measurement of a bit counts',
      'reset q[1]; c[0] = measure q[0];',
      'reset q[1]; c[0] = measure q[1]; x q[1]; x q[1]; c[0] = measure q[0];',
      true,
    ],
    ['a bit is 0 until it is written', 'x q[0];', 'if (c == 0) x q[0]; else h q[0];', true],
    [
      'a branch is taken as a whole',
      'c[0] = measure q[0]; cx q[0], q[1]; x q[0]; x q[0]; m[0] = measure q[0]; z q;',
      'c[0] = measure q[0]; m[0] = measure q[0]; if (m[0]) { x q[0]; m[0] = measure q[0]; x q; m[0] = measure q[0]; } z q;',
      true,
    ],
    [
      'a measured qubit may be moved by CNOT gates',
      'c[0] = measure q[0]; x q[1]; c[1] = measure q[1];',
      'c[0] = measure q[0]; cx q[0], q[1]; cx q[1], q[0]; cx q[0], q[1]; x q[0]; c[1] = measure q[0];',
      true,
    ],
    [
      'results in mid-circuit are compared',
      'c[0] = measure q[0]; reset q[0];',
      'x q[0]; c[0] = measure q[0]; reset q[0];',
      false,
    ],
    [
      'and pair by position',
      'c[0] = measure q[0]; reset q[0];',
      'x q[0]; m[0] = measure q[0]; reset q[0];',
      false,
    ],
    [
      'a block may have a bit of its own',
      'c[0] = measure q[0]; if (c[0]) x q[1]; z q;',
      'for int i in [0:0] { bit b = measure q[0]; if (b) x q[1]; } z q;',
      true,
    ],
  ])('%s', async (_, a, b, isEquivalent, options) => {
    expect((await check(onTwo(a), onTwo(b), options)).verdict).toBe(
      isEquivalent ? 'equivalent' : 'not-equivalent',
    );
  });

  it('follows a state that ends on another qubit', async () => {
    const options = { constants: ',-00', garbage: ',11-', compare: 'state' } as const;
    const against = (body: string) => check('qubit q;', `qubit[3] q; bit[2] m; ${body}`, options);
    expect((await against(TELEPORT)).verdict).toBe('equivalent');
    expect((await against(TELEPORT.replace('if (m[0]) z q[2];', ''))).verdict).toBe('not-equivalent');
  });

  it('lets one qubit that is used again stand for several', async () => {
    const round = (k: number, qubit: number) =>
      `h q[${qubit}]; cz q[${qubit}], q[0]; h q[${qubit}]; c[${k}] = measure q[${qubit}];`;
    const plain = `qubit[3] q; bit[2] c; ${round(0, 1)} ${round(1, 2)}`;
    const again = `qubit[2] q; bit[2] c; ${round(0, 1)} reset q[1]; ${round(1, 1)}`;
    expect((await check(plain, again, { constants: '-00,-0' })).verdict).toBe('equivalent');
    const { counterexample } = await check(plain, again.replace('reset q[1];', ''), { constants: '-00,-0' });
    expect(counterexample?.outcomes?.probabilities).toBeDefined();
  });

  it('puts the events of a routed program on its logical qubits', async () => {
    const routed =
      '// i 1 0\n// o 0 1\nqubit[2] q; bit m; m = measure q[1]; if (m) x q[0]; reset q[1]; swap q[0], q[1];';
    expect((await check('qubit[2] q; cx q[0], q[1]; reset q[0];', routed)).verdict).toBe('equivalent');
  });
});
