// `--assume`: the inputs that are cared for.
import type { Budget } from '../../base/budget.js';
import type { InputError } from '../../base/input-error.js';
import type { Netlist } from '../../circuit/netlist.js';
import { andAll } from '../../encode/algebra.js';
import type { Formula } from '../options.js';
import { Facts } from './facts.js';
import { FormulaGraph, type Undefined } from './graph.js';
import { Resolver, type Operand, type Scope } from './resolver.js';
import { parseConditions, Source } from './syntax.js';

export interface Assumption {
  /** Its one output is true on the inputs that meet it. */
  readonly met: Netlist;
  /** The error if there are none. */
  readonly unmet: InputError;
  readonly undefinedPlaces: readonly Undefined[];
  readonly read: readonly Operand[];
  readonly notes: readonly string[];
}

/** A bound can pass from one register to the next, as in `a < n && n < 100`, in each round. */
const ROUNDS = 3;

export function factsOf(formula: Formula | undefined, scope: Scope<Operand>): Facts {
  const facts = new Facts();
  if (formula === undefined) return facts;
  const source = new Source(formula, '--assume');
  const conditions = parseConditions(source);
  for (let round = 0; round < ROUNDS; round++) {
    const resolver = new Resolver(source, scope, facts);
    for (const condition of conditions) resolver.learn(condition);
  }
  return facts;
}

export function compileAssumption(
  formula: Formula,
  scope: Scope<Operand>,
  inputCount: number,
  budget: Budget,
): Assumption {
  const source = new Source(formula, '--assume');
  const conditions = parseConditions(source);
  const resolver = new Resolver(source, scope);
  const terms = resolver.inTurn(conditions);
  const graph = new FormulaGraph(resolver, inputCount, budget);
  const met = andAll(
    graph.xag,
    terms.map((term) => graph.encoder.truth(term)),
  );
  const culprit =
    conditions[
      Math.max(
        0,
        terms.findIndex(({ low, high }) => low === 0n && high === 0n),
      )
    ];
  return {
    met: graph.netlistOf([met]),
    unmet: source.error('no input meets this assumption, so nothing would be compared', culprit.at),
    undefinedPlaces: graph.undefinedPlaces(),
    read: resolver.operands,
    notes: [...source.notes],
  };
}
