// Every job that takes a netlist, from the text of a file, against brute force.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Random } from '../../src/base/random.js';
import { check } from '../../src/check/check.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import { control, toffoli, type Gate } from '../../src/circuit/gate.js';
import { applyFix, debug } from '../../src/debug/index.js';
import { parseDesign } from '../../src/formats/format-table.js';
import { parseNetlist } from '../../src/formats/netlist-formats.js';
import { prune } from '../../src/prune/prune.js';
import { synthesize } from '../../src/synth/synthesize.js';
import { allInputs, forSeeds, randomBlif, shuffled, times, type Sample } from '../support/netlists.js';
import { runClassical } from '../support/oracle.js';
import { randomToffoli } from '../support/random-circuits.js';

const indexIn = (label = '') => Number(/\d+/.exec(label)?.[0]);
const startOf = ({ lines }: Circuit, input: readonly number[]) =>
  lines.reduce((state, line, k) => state | ((line.constant ?? input[indexIn(line.input)]) << k), 0);

/** The lines go by the indexes in their labels. */
function meets(circuit: Circuit, { inputs, valueOn }: Sample<string>): boolean {
  return allInputs(inputs).every((input) => {
    const end = runClassical(circuit.gates, startOf(circuit, input));
    return circuit.lines.every(
      ({ output, garbage }, k) => garbage || valueOn(input)[indexIn(output)] !== String(1 - ((end >> k) & 1)),
    );
  });
}

/** A gate for each minterm, with don't-cares chosen at random, on lines in another order and with other labels. */
function circuitFor(random: Random, { inputs, valueOn }: Sample<string>): Circuit {
  const outputs = valueOn(times(inputs, () => 0)).length;
  const place = shuffled(
    random,
    times(inputs + outputs, (k) => k),
  );
  const lines = times(place.length, (line) => {
    const k = place.indexOf(line);
    return k < inputs
      ? { name: `l${line}`, input: `x${k}`, garbage: true }
      : { name: `l${line}`, constant: 0 as const, output: `y_${k - inputs}` };
  });
  const gates = allInputs(inputs).flatMap((input) =>
    [...valueOn(input)].flatMap((value, k) =>
      (value === '-' ? random.below(2) : +value)
        ? [
            toffoli(
              input.map((bit, i) => control(place[i], bit === 1)),
              place[inputs + k],
            ),
          ]
        : [],
    ),
  );
  return { lines, gates };
}

async function randomCase(random: Random) {
  const sample = randomBlif(random, 2 + random.below(2), 1 + random.below(3));
  const right = circuitFor(random, sample);
  const extra = randomToffoli(random, right.lines.length, 2);
  const changed = { ...right, gates: right.gates.toSpliced(random.below(right.gates.length + 1), 0, extra) };
  return { sample, netlist: await parseNetlist(sample.file), right, changed };
}

const verdictOf = (isRight: boolean) => (isRight ? 'equivalent' : 'not-equivalent');
const hadamard: Gate = { kind: 'h', controls: [], targets: [0] };

describe('a netlist as the golden side', () => {
  it.each(['auto', 'sim', 'bdd', 'sat', 'qmdd'] as const)(
    'gets the right verdict from %s, on either side',
    (engine) =>
      forSeeds(40, async (random) => {
        const { sample, netlist, right, changed } = await randomCase(random);
        expect((await check(netlist, right, { engine })).verdict).toBe('equivalent');
        expect((await check(changed, netlist, { engine })).verdict).toBe(verdictOf(meets(changed, sample)));
      }),
  );

  it('gets it with quantum gates too', () =>
    forSeeds(30, async (random) => {
      const { sample, netlist, changed } = await randomCase(random);
      const quantum = { ...changed, gates: [hadamard, hadamard, ...changed.gates] };
      expect((await check(quantum, netlist)).verdict).toBe(verdictOf(meets(changed, sample)));
    }));

  it.each(['sim', 'sat', 'qmdd'] as const)("gives two circuits its don't-cares under %s", (engine) =>
    forSeeds(30, async (random) => {
      const { sample, netlist: spec, right, changed } = await randomCase(random);
      const { verdict } = await check(right, changed, { spec, engine, compare: 'function' });
      expect(verdict).toBe(verdictOf(meets(changed, sample)));
    }),
  );

  it('asks clean ancillas to come back on every input that occurs', async () => {
    const netlist = await parseNetlist(
      '.model m\n.inputs a b\n.outputs f g\n.conn a f\n.conn b g\n.exdc\n.conn a f\n.conn b g\n.end\n',
    );
    const verdict = async (gate: string) =>
      (
        await check(await parseDesign(`.variables a b w\n.begin\n${gate}\n.end\n`), netlist, {
          cleanAncillas: true,
        })
      ).verdict;
    expect([await verdict('t3 a b w'), await verdict('t2 a w')]).toEqual(['equivalent', 'not-equivalent']);
  });

  it('lets debug find fixes, all of them right', () =>
    forSeeds(25, async (random) => {
      const { sample, netlist, changed } = await randomCase(random);
      const { status, fixes } = await debug(changed, netlist);
      expect([status === 'correct', fixes.length === 0]).toEqual(times(2, () => meets(changed, sample)));
      for (const fix of fixes) expect(meets(applyFix(changed, fix), sample)).toBe(true);
    }));

  it("lets prune use its don't-cares, and no more", async () => {
    await forSeeds(20, async (random) => {
      const { sample, netlist: spec, right } = await randomCase(random);
      expect(meets((await prune(right, { spec })).circuit, sample)).toBe(true);
    });
    const spec = await parseNetlist(
      '.model m\n.inputs a b\n.outputs f g\n.conn a f\n.conn b g\n.exdc\n.conn a g\n.end\n',
    );
    const cnot = (await parseDesign('.variables a b\n.begin\nt2 a b\n.end\n')) as Circuit;
    expect((await prune(cnot, { spec })).circuit.gates).toEqual([]);
  });
});

describe('synthesis from a netlist', () => {
  it.each(['auto', 'xag', 'rm', 'esop', 'bdd'] as const)('builds it by %s', (method) =>
    forSeeds(40, async (random) => {
      const sample = randomBlif(random, 1 + random.below(4), 1 + random.below(3));
      const { circuit } = await synthesize(await parseNetlist(sample.file), { method });
      fc.pre(circuit.lines.length < 31);
      expect(meets(circuit, sample)).toBe(true);
      if (method !== 'xag') return;
      const others = circuit.lines.reduce((mask, { garbage }, k) => mask | (Number(garbage ?? 0) << k), 0);
      for (const start of allInputs(sample.inputs).map((input) => startOf(circuit, input)))
        expect(runClassical(circuit.gates, start) & others).toBe(start);
    }),
  );
});
