import type { Circuit } from '../../circuit/circuit.js';
import { gateText } from '../../circuit/gate-text.js';
import type { FixEdit } from '../../circuit/edit.js';
import type { DebugResult } from '../../debug/result.js';

function editJson({ op, index, gate }: FixEdit, { gates, lines }: Circuit): object {
  const was = op === 'insert' ? null : gateText(gates[index], lines);
  return { op, index, gate: gateText(gate, lines), was, line: gates[index]?.sourceLine ?? null };
}

/** The answer of `debug` for scripts: gates as text, and no copy of the circuit. */
export function debugJson({ circuit, fixes, groups, suspects, ...rest }: DebugResult): object {
  const { gates, lines } = circuit;
  return {
    ...rest,
    fixes: fixes.map(({ edits }) => ({ edits: edits.map((edit) => editJson(edit, circuit)) })),
    groups: groups.map((group) => ({
      ...group,
      edits: group.edits.map((edit) => ({
        ...editJson(edit, circuit),
        indexes: edit.indexes,
        optional: edit.optional.map(({ line, positive }) => (positive ? '' : '-') + lines[line].name),
      })),
    })),
    suspects: suspects.map((suspect) => ({
      ...suspect,
      gate: gateText(gates[suspect.index], lines),
      line: gates[suspect.index].sourceLine ?? null,
    })),
  };
}
