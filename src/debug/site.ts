import { controlOf, literalOf, type Gate, type GateKind } from '../circuit/gate.js';
import type { FixEdit } from '../circuit/edit.js';

/** A new gate without its controls. */
export interface Shape {
  readonly kind: GateKind;
  readonly targets: readonly number[];
  readonly angles?: readonly number[];
}

/**
 * An edit without its controls. Position 2i is the gap before gate i, and 2i + 1 is gate i itself.
 * With no shape, the gate is removed.
 */
export interface Site {
  readonly position: number;
  readonly shape: Shape | undefined;
}

/** The sites of one fix, in the order of the circuit. */
export type Template = readonly Site[];

/** All edits of a fix but the last, with the control literals of each. */
export interface Prefix {
  readonly template: Template;
  readonly controls: readonly (readonly number[])[];
}

/** The first gate that does not come before a position. */
export const gateAt = (position: number): number => position >> 1;

/** The first gate that runs after an edit at this position. */
export const gateAfter = (position: number): number => (position + 1) >> 1;

export const isGap = (position: number): boolean => (position & 1) === 0;

/** The first position open to a further edit: a gap takes any number of them, a gate only one. */
export function positionAfter(template: Template): number {
  return 2 * gateAfter(template.at(-1)?.position ?? 0);
}

/** Angles are rounded, since two ways to solve for one differ in the last digits. */
export function shapeKey(shape: Shape | undefined): string {
  if (!shape) return '';
  return `${shape.kind} ${shape.targets}${shape.angles?.map((angle) => ` ${angle.toFixed(10)}`) ?? ''}`;
}

export function templateKey(template: Template): string {
  return template.map(({ position, shape }) => `${position} ${shapeKey(shape)}`).join(';');
}

export function gateOf({ kind, targets, angles }: Shape, literals: readonly number[]): Gate {
  const sorted = literals.toSorted((a, b) => a - b);
  return { kind, controls: sorted.map(controlOf), targets, ...(angles && { angles }) };
}

export function literalsOf({ controls }: Gate): number[] {
  return controls.map(literalOf);
}

/** The inverse of {@link editsOf}. */
export function sitesOf(edits: readonly FixEdit[]): Prefix {
  return {
    template: edits.map(({ op, index, gate }) => ({
      position: 2 * index + (op === 'insert' ? 0 : 1),
      shape: op === 'remove' ? undefined : gate,
    })),
    controls: edits.map(({ op, gate }) => (op === 'remove' ? [] : literalsOf(gate))),
  };
}

/** The edits of a template, given each site's control literals. */
export function editsOf(
  gates: readonly Gate[],
  template: Template,
  controls: readonly (readonly number[])[],
): FixEdit[] {
  return template.map(({ position, shape }, slot) => {
    const index = gateAt(position);
    if (!shape) return { op: 'remove', index, gate: gates[index] };
    return { op: isGap(position) ? 'insert' : 'replace', index, gate: gateOf(shape, controls[slot]) };
  });
}
