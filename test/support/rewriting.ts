// Rewrites circuits into different ones with exactly the same matrix.
import type { Circuit } from '../../src/circuit/circuit.js';
import { control, linesOf, toffoli, type Control, type Gate } from '../../src/circuit/gate.js';
import type { Random } from '../../src/base/random.js';
import { distinctLines, randomToffoli } from './random-circuits.js';

/** Gives gates to replace a Toffoli gate; `spare` is a line that it does not touch. */
type Rule = (controls: readonly Control[], target: number, spare: number) => Gate[];

const negated = ({ line, positive }: Control): Control => control(line, !positive);

const splitOnSpare: Rule = (controls, target, spare) =>
  [true, false].map((sign) => toffoli([...controls, control(spare, sign)], target));

const borrowSpare: Rule = (controls, target, spare) => {
  const half = controls.length >> 1;
  const pair = [
    toffoli(controls.slice(0, half), spare),
    toffoli([...controls.slice(half), control(spare)], target),
  ];
  return [...pair, ...pair];
};

const negateControl: Rule = ([first, ...rest], target) =>
  first
    ? [toffoli([], first.line), toffoli([negated(first), ...rest], target), toffoli([], first.line)]
    : [toffoli([], target)];

const expandControl: Rule = ([first, ...rest], target) =>
  first ? [toffoli(rest, target), toffoli([negated(first), ...rest], target)] : [toffoli([], target)];

const moveTarget: Rule = (controls, target, spare) => {
  const swap: Gate = { kind: 'fredkin', controls: [], targets: [target, spare] };
  return [swap, toffoli(controls, spare), swap];
};

const useRoots: Rule = (controls, target) => {
  const root = (kind: Gate['kind'], under: readonly Control[]): Gate => ({
    kind,
    controls: under,
    targets: [target],
  });
  const [last, ...rest] = controls;
  if (!last) return [root('v', []), root('v', [])];
  const toggle = toffoli(rest, last.line);
  return [root('v', [last]), toggle, root('v-dagger', [last]), toggle, root('v', rest)];
};

const BOOLEAN_RULES = [splitOnSpare, borrowSpare, negateControl, expandControl, moveTarget];

const TURNS_TARGET = new Set(['toffoli', 'v', 'v-dagger']);
const targetsControlOf = (a: Gate, b: Gate): boolean =>
  b.controls.some(({ line }) => a.targets.includes(line));

function commute(a: Gate, b: Gate): boolean {
  if (TURNS_TARGET.has(a.kind) && TURNS_TARGET.has(b.kind))
    return !targetsControlOf(a, b) && !targetsControlOf(b, a);
  return linesOf(a).every((line) => !linesOf(b).includes(line));
}

/** Moves each gate back past up to `reach` gates that it commutes with. */
function shuffle(gates: Gate[], random: Random, reach: number): Gate[] {
  for (let i = 1; i < gates.length; i++) {
    const stop = Math.max(0, i - random.below(reach + 1));
    for (let at = i; at > stop && commute(gates[at - 1], gates[at]); at--)
      [gates[at - 1], gates[at]] = [gates[at], gates[at - 1]];
  }
  return gates;
}

function applyRule(gate: Gate, rule: Rule, width: number, random: Random): Gate[] {
  const used = linesOf(gate);
  if (gate.kind !== 'toffoli' || used.length === width) return [gate];
  const spare = distinctLines(random, width, used.length + 1).find((line) => !used.includes(line))!;
  return rule(gate.controls, gate.targets[0], spare);
}

/** Replaces a share of the gates by identities of several kinds, plants inverse pairs, and shuffles. */
export function rewritten(
  circuit: Circuit,
  random: Random,
  { share = 0.3, rounds = 1, reach = 12 } = {},
): Circuit {
  const width = circuit.lines.length;
  let gates = circuit.gates;
  for (let round = 0; round < rounds; round++) {
    const replaced = gates.flatMap((gate) => {
      if (random.fraction() >= share) return [gate];
      const rule = BOOLEAN_RULES.at(random.below(BOOLEAN_RULES.length + 1));
      const planted = randomToffoli(random, width);
      return rule ? applyRule(gate, rule, width, random) : [planted, planted, gate];
    });
    gates = shuffle(replaced, random, reach);
  }
  return { ...circuit, gates };
}

/** Moves the lines about with swaps of three CNOTs, as a router does, and puts them back at the end. */
export function routed(circuit: Circuit, random: Random): Circuit {
  const places = [...circuit.lines.keys()];
  const swap = (a: number, b: number): Gate[] => {
    [places[a], places[b]] = [places[b], places[a]];
    return [a, b, a].map((from) => toffoli([control(places[from])], places[a + b - from]));
  };
  const gates = circuit.gates.flatMap((gate) => {
    const [a, b] = distinctLines(random, places.length, 2);
    const swaps = random.below(5) === 0 ? swap(a, b) : [];
    const controls = gate.controls.map(({ line, positive }) => control(places[line], positive));
    return [...swaps, { ...gate, controls, targets: gate.targets.map((line) => places[line]) }];
  });
  for (const line of places.keys())
    if (places[line] !== line) gates.push(...swap(line, places.indexOf(line)));
  return { ...circuit, gates };
}

/** Builds each Toffoli gate that has two controls or more from V and V+ gates. */
export function withRoots(circuit: Circuit): Circuit {
  const gates = circuit.gates.flatMap((gate) =>
    gate.kind === 'toffoli' && gate.controls.length > 1
      ? useRoots(gate.controls, gate.targets[0], -1)
      : [gate],
  );
  return { ...circuit, gates };
}

/**
 * Adds a NOT that fires on one state in 2^controls. If `disguised`, it is built from three-line gates on
 * borrowed lines, so that no single gate is rare; that takes 2·controls − 1 lines.
 */
export function withNeedle(circuit: Circuit, random: Random, controls: number, disguised = false): Circuit {
  const [target, ...others] = distinctLines(
    random,
    circuit.lines.length,
    disguised ? 2 * controls - 1 : controls + 1,
  );
  const conditions = others.slice(0, controls).map((line) => control(line, random.below(2) === 0));
  let needle = [toffoli(conditions, target)];
  if (disguised) {
    const chain = [...others.slice(controls), target];
    const links = chain.map((line, i) =>
      toffoli([i === 0 ? conditions[0] : control(chain[i - 1]), conditions[i + 1]], line),
    );
    const downAndUp = (gates: Gate[]): Gate[] => [...gates.toReversed(), ...gates.slice(1)];
    needle = [...downAndUp(links), ...downAndUp(links.slice(0, -1))];
  }
  return { ...circuit, gates: circuit.gates.toSpliced(random.below(circuit.gates.length + 1), 0, ...needle) };
}
