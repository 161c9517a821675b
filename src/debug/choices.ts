// Walks over a family's set of control choices. None of them makes a node, so they work after a timeout.
import { FALSE, TRUE } from '../bdd/kernel.js';
import type { ControlSpace, Controls } from './control-space.js';
import type { Family } from './findings.js';

/** Nodes searched for the very cheapest choice. A larger set gives one that is only locally cheapest. */
const MOST_NODES = 2000;
/** Nodes followed at once in the search for optional controls. Beyond them, some go unnamed. */
const WIDEST_FRONTIER = 200;

interface OpenLiteral {
  readonly slot: number;
  readonly literal: number;
  readonly variable: number;
  /** Whether the gate that is replaced has it. */
  readonly preferred: boolean;
}

/** The members of one family, the plainest first: those nearest to the `old` controls. */
export class Choices {
  /** The top variable first. */
  private readonly open: OpenLiteral[];

  constructor(
    private readonly space: ControlSpace,
    private readonly family: Family,
    old: Controls,
  ) {
    this.open = family.open.flatMap((literals, slot) =>
      literals.map((literal) => ({
        slot,
        literal,
        variable: space.variableOf(slot, literal),
        preferred: old[slot].includes(literal),
      })),
    );
    this.open.sort((a, b) => a.variable - b.variable);
  }

  plainest(): Controls {
    const { kernel } = this.space;
    const preferred = new Set(this.open.filter((entry) => entry.preferred).map(({ variable }) => variable));
    const costs = new Map([
      [TRUE, 0],
      [FALSE, Infinity],
    ]);
    const branchCost = (edge: number, high: boolean): number =>
      cost(high ? kernel.high(edge) : kernel.low(edge)) +
      (preferred.has(kernel.topVariable(edge)) === high ? 0 : 1);
    let visited = 0;
    const cost = (edge: number): number => {
      if (!costs.has(edge) && visited++ < MOST_NODES)
        costs.set(edge, Math.min(branchCost(edge, false), branchCost(edge, true)));
      return costs.get(edge) ?? this.open.length;
    };
    let edge = this.family.set;
    const values = this.open.map((entry) => {
      if (kernel.topVariable(edge) !== entry.variable) return entry.preferred;
      const high = branchCost(edge, true) < branchCost(edge, false);
      edge = high ? kernel.high(edge) : kernel.low(edge);
      return high;
    });
    return this.controlsFor(values);
  }

  /** Literals that can join a member in any combination, taken greedily from the top variable down. */
  optional(member: Controls): Controls {
    const { kernel } = this.space;
    const chosen = new Set(
      member.flatMap((literals, slot) => literals.map((literal) => this.space.variableOf(slot, literal))),
    );
    const follow = (edge: number): number =>
      chosen.has(kernel.topVariable(edge)) ? kernel.high(edge) : kernel.low(edge);
    const holdsMember = (from: number): boolean => {
      let edge = from;
      while (edge > TRUE) edge = follow(edge);
      return edge === TRUE;
    };
    const optional = member.map((): number[] => []);
    // Where the member leads with each combination of the optional literals so far.
    const frontier = new Set([this.family.set]);
    for (const { slot, literal, variable } of this.open) {
      const here = [...frontier].filter((edge) => kernel.topVariable(edge) === variable);
      const isOptional =
        !chosen.has(variable) &&
        (here.length === 0 || frontier.size < WIDEST_FRONTIER) &&
        here.every((edge) => holdsMember(kernel.high(edge)));
      if (isOptional) optional[slot].push(literal);
      for (const edge of here) {
        frontier.delete(edge);
        frontier.add(follow(edge));
        if (isOptional) frontier.add(kernel.high(edge));
      }
    }
    return optional;
  }

  *all(): Generator<Controls> {
    const { kernel } = this.space;
    const values: boolean[] = [];
    const pending = [{ depth: 0, edge: this.family.set, value: false }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { depth, edge, value } = next;
      if (depth > 0) values[depth - 1] = value;
      if (depth === this.open.length) {
        yield this.controlsFor(values);
        continue;
      }
      const { variable, preferred } = this.open[depth];
      for (const high of [!preferred, preferred]) {
        const below =
          kernel.topVariable(edge) !== variable ? edge : high ? kernel.high(edge) : kernel.low(edge);
        if (below !== FALSE) pending.push({ depth: depth + 1, edge: below, value: high });
      }
    }
  }

  private controlsFor(values: readonly boolean[]): Controls {
    const controls = this.family.required.map((literals) => [...literals]);
    this.open.forEach(({ slot, literal }, i) => values[i] && controls[slot].push(literal));
    return controls;
  }
}
