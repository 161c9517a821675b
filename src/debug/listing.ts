import { controlOf, type Gate } from '../circuit/gate.js';
import { Choices } from './choices.js';
import type { Controls } from './control-space.js';
import type { Fix, FixEdit } from '../circuit/edit.js';
import type { Family, Findings } from './findings.js';
import type { FixGroup } from './result.js';
import { editsOf, gateAt, isGap, literalsOf, shapeKey } from './site.js';

/** Even an unlimited list ends after this many edits and controls, some 50 MB as JSON. */
const MOST_LISTED = 4_000_000;

/** Families that differ only in their positions. */
interface Group {
  readonly families: Family[];
  /** Undefined if each family has one member. */
  readonly choices: Choices | undefined;
  readonly plainest: Controls;
  readonly cost: number;
}

/** How much an edit changes: a control, a target or a kind count 1 each. */
function costOf(gates: readonly Gate[], { op, index, gate }: FixEdit): number {
  if (op === 'remove') return 0;
  // A `u` gate can swallow a neighbouring gate, which is seldom what was meant.
  const swallows = gate.kind === 'u' && (op === 'insert' || gates[index].kind !== 'u') ? 3 : 0;
  if (op === 'insert') return 2 + gate.controls.length + swallows;
  const old = gates[index];
  const [was, is] = [old, gate].map(literalsOf);
  const kept = is.filter((literal) => was.includes(literal)).length;
  const flipped = is.filter((literal) => was.includes(literal ^ 1)).length;
  const controls = was.length + is.length - 2 * kept - flipped;
  return (
    swallows +
    controls +
    (gate.kind === old.kind ? 0 : 1) +
    (`${gate.targets}` === `${old.targets}` ? 0 : 1.5)
  );
}

function groupKey(gates: readonly Gate[], { template, required, open, set }: Family): string {
  const sorted = (literals: readonly number[]): number[] => literals.toSorted((a, b) => a - b);
  const slots = template.map(({ position, shape }, slot) => {
    const old = isGap(position) ? undefined : gates[gateAt(position)];
    const replaced = old ? `${shapeKey(old)} ${sorted(literalsOf(old))} ${old.angles}` : '';
    return `${replaced}>${shapeKey(shape)} ${sorted(required[slot])} ${sorted(open[slot])}`;
  });
  return `${slots.join(';')} ${set}`;
}

function byPosition(a: Family, b: Family): number {
  return a.template.reduce((order, { position }, slot) => order || position - b.template[slot].position, 0);
}

function groupsOf(gates: readonly Gate[], findings: Findings): Group[] {
  const byKey = new Map<string, Family[]>();
  for (const family of findings.families.toSorted(byPosition)) {
    const key = groupKey(gates, family);
    if (!byKey.get(key)?.push(family)) byKey.set(key, [family]);
  }
  const groups = Array.from(byKey.values(), (families): Group => {
    const [{ template, count, required }] = families;
    const old = template.map(({ position }) => (isGap(position) ? [] : literalsOf(gates[gateAt(position)])));
    const choices = count > 1n ? new Choices(findings.space, families[0], old) : undefined;
    const plainest = choices?.plainest() ?? required;
    const cost = editsOf(gates, template, plainest).reduce((sum, edit) => sum + costOf(gates, edit), 0);
    return { families, choices, plainest, cost };
  });
  return groups.sort((a, b) => a.cost - b.cost);
}

function describe(gates: readonly Gate[], { families, choices, plainest }: Group): FixGroup {
  const optional = choices?.optional(plainest);
  const edits = editsOf(gates, families[0].template, plainest).map((edit, slot) => ({
    ...edit,
    indexes: [...new Set(families.map(({ template }) => gateAt(template[slot].position)))].sort(
      (a, b) => a - b,
    ),
    optional: (optional?.[slot] ?? []).toSorted((a, b) => a - b).map(controlOf),
  }));
  return { edits, placements: families.length, controlSets: families[0].count };
}

/** One fix of each group, then their other placements, then their other controls. */
function* members(groups: readonly Group[]): Generator<[Family, Controls]> {
  for (const { families, plainest } of groups) yield [families[0], plainest];
  for (const { families, plainest } of groups)
    for (const family of families.slice(1)) yield [family, plainest];
  for (const { families, choices, plainest } of groups) {
    const listed = plainest.join(';');
    for (const controls of choices?.all() ?? []) {
      if (controls.join(';') !== listed) for (const family of families) yield [family, controls];
    }
  }
}

/** The first `limit` fixes, or all for 0, and their groups. */
export function listFixes(
  gates: readonly Gate[],
  findings: Findings,
  limit: number,
): { fixes: Fix[]; groups: FixGroup[] } {
  const groups = groupsOf(gates, findings);
  const fixes: Fix[] = [];
  let listed = 0;
  for (const [{ template }, controls] of members(groups)) {
    fixes.push({ edits: editsOf(gates, template, controls) });
    listed += controls.reduce((size, literals) => size + 4 + literals.length, 0);
    if (fixes.length === limit || listed > MOST_LISTED) break;
  }
  return { fixes, groups: groups.slice(0, fixes.length).map((group) => describe(gates, group)) };
}
