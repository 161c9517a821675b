import { ClauseEncoder } from './clauses.js';
import type { Xag } from './xag.js';

/** A DIMACS formula that is satisfiable exactly where `root` is true. Variable k is input k, from 1. */
export function formatDimacs(xag: Xag, root: number, comments: readonly string[] = []): string {
  const clauses: string[] = [];
  let variables = 0;
  const encoder = new ClauseEncoder(xag, {
    newVariable: () => ++variables,
    addClause: (literals) => void clauses.push(`${literals.join(' ')} 0\n`),
  });
  for (let input = 0; input < xag.inputCount; input++) encoder.literal(xag.variable(input));
  const goal = encoder.literal(root);
  clauses.push(`${goal} 0\n`);
  const header = comments.map((comment) => `c ${comment.replace(/\s/g, ' ')}\n`).join('');
  return `${header}p cnf ${variables} ${clauses.length}\n${clauses.join('')}`;
}
