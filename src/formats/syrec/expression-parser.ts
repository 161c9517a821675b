import { OPERATORS, type Expression, type Signal } from './ast.js';
import type { TokenStream } from './token-stream.js';

/** One operand, or two around an operator. SyReC has no precedence: the rest needs parentheses. */
export function parseExpression(tokens: TokenStream): Expression {
  const left = parseOperand(tokens);
  const operator = tokens.accept(...OPERATORS);
  if (!operator) return left;
  const right = parseOperand(tokens);
  if (tokens.at(...OPERATORS)) tokens.fail('SyReC has no operator precedence: add parentheses');
  return { kind: 'binary', operator, left, right, line: left.line };
}

function parseOperand(tokens: TokenStream): Expression {
  return tokens.nested((): Expression => {
    const { kind, line } = tokens.next;
    if (kind === 'name') return parseSignal(tokens);
    if (kind === 'number') return { kind, value: BigInt(tokens.take('number')), line };
    if (tokens.accept('#')) return { kind: 'width-of', name: tokens.take('name'), line };
    if (tokens.accept('$')) return { kind: 'counter', name: tokens.take('name'), line };
    const operator = tokens.accept('!', '~');
    if (operator) return { kind: 'unary', operator, operand: parseOperand(tokens), line };
    if (!tokens.accept('(')) tokens.unexpected("a signal, a number or '('");
    const inner = parseExpression(tokens);
    tokens.expect(')');
    return inner;
  });
}

export function parseSignal(tokens: TokenStream): Signal {
  const { line } = tokens.next;
  const name = tokens.take('name');
  const indexes: Expression[] = [];
  while (tokens.accept('[')) {
    indexes.push(parseExpression(tokens));
    tokens.expect(']');
  }
  if (!tokens.accept('.')) return { kind: 'signal', name, indexes, line };
  const first = parseOperand(tokens);
  const last = tokens.accept(':') ? parseOperand(tokens) : first;
  return { kind: 'signal', name, indexes, bits: [first, last], line };
}
