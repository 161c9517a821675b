// Runs a SyReC program on numbers, straight from its syntax tree. It shares only the parser with the compiler.
import type {
  Declaration,
  Expression,
  Module,
  Program,
  Signal,
  Statement,
} from '../../../src/formats/syrec/ast.js';

interface Variable {
  declaration: Declaration;
  values: bigint[];
}
interface Scope {
  variables: Record<string, Variable>;
  counters: Record<string, bigint>;
}
/** A number has width 0. */
type Value = { value: bigint; width: number };

const cut = (value: bigint, width: number) => BigInt.asUintN(width, value);
const size = ({ dimensions }: Declaration) => dimensions.reduce((x, y) => x * y, 1);
const zeros = (declaration: Declaration) => ({ declaration, values: Array(size(declaration)).fill(0n) });

function arithmetic(operator: string, x: bigint, y: bigint, width: number) {
  const results: Record<string, () => bigint | boolean> = {
    '+': () => x + y,
    '-': () => x - y,
    '*': () => x * y,
    '*>': () => (x * y) / 2n ** BigInt(width),
    '/': () => (y === 0n ? -1n : x / y),
    '%': () => (y === 0n ? x : x % y),
    '^': () => x ^ y,
    '&': () => x & y,
    '|': () => x | y,
    '<<': () => x << y,
    '>>': () => x >> y,
    '<': () => x < y,
    '>': () => x > y,
    '<=': () => x <= y,
    '>=': () => x >= y,
    '=': () => x === y,
    '!=': () => x !== y,
    '&&': () => x !== 0n && y !== 0n,
    '||': () => x !== 0n || y !== 0n,
  };
  return results[operator]();
}

/** Runs the top module. `initial` gives each element of its signals; the result has them by name. */
export function interpret(program: Program, initial: (declaration: Declaration, element: number) => bigint) {
  function evaluate(expression: Expression, scope: Scope): Value {
    if (expression.kind === 'signal') {
      const { read, width } = access(expression, scope);
      return { value: read(), width };
    }
    if (expression.kind === 'number') return { value: expression.value, width: 0 };
    if (expression.kind === 'unary') {
      const { value, width } = evaluate(expression.operand, scope);
      if (expression.operator === '!') return { value: BigInt(value === 0n), width: Math.min(width, 1) };
      return { value: cut(~value, width || program.numberWidth), width };
    }
    if (expression.kind !== 'binary') {
      const { name, kind } = expression;
      const value =
        kind === 'counter' ? scope.counters[name] : BigInt(scope.variables[name].declaration.width);
      return { value, width: 0 };
    }
    const { operator } = expression;
    const [x, y] = [evaluate(expression.left, scope), evaluate(expression.right, scope)];
    const width = Math.max(x.width, y.width);
    const bits = width || program.numberWidth;
    const whole = ['&&', '||', '<<', '>>'].includes(operator);
    const [left, right] = [x, y].map(({ value }) => (whole ? value : cut(value, bits)));
    const result = arithmetic(operator, left, right, bits);
    if (typeof result === 'boolean') return { value: BigInt(result), width: Math.min(width, 1) };
    return { value: cut(result, bits), width };
  }

  function access(signal: Signal, scope: Scope) {
    const { declaration, values } = scope.variables[signal.name];
    const indexes = signal.indexes.map((index) => Number(evaluate(index, scope).value));
    const exists = indexes.every((index, i) => index < (declaration.dimensions[i] ?? 1));
    const at = indexes.reduce((sum, index, i) => sum * (declaration.dimensions[i] ?? 1) + index, 0);
    const [first, last] = signal.bits?.map((bit) => evaluate(bit, scope).value) ?? [
      0n,
      BigInt(declaration.width - 1),
    ];
    const bits = [first];
    while (bits.at(-1) !== last) bits.push(bits.at(-1)! + (first < last ? 1n : -1n));
    return {
      exists,
      width: bits.length,
      read: () =>
        exists ? bits.reduce((sum, bit, i) => sum | (((values[at] >> bit) & 1n) << BigInt(i)), 0n) : 0n,
      write(value: bigint) {
        if (!exists) return;
        bits.forEach(
          (bit, i) => (values[at] = (values[at] & ~(1n << bit)) | (((value >> BigInt(i)) & 1n) << bit)),
        );
      },
    };
  }

  function run(body: readonly Statement[], scope: Scope, undo: boolean) {
    for (const statement of undo ? body.toReversed() : body) execute(statement, scope, undo);
  }

  function execute(statement: Statement, scope: Scope, undo: boolean) {
    const valueOf = (expression: Expression) => evaluate(expression, scope).value;
    if (statement.kind === 'assign') {
      const { read, write } = access(statement.target, scope);
      const operand = statement.value ? valueOf(statement.value) : statement.operator === '^' ? -1n : 1n;
      if (statement.operator === '^') write(read() ^ operand);
      else write((statement.operator === '+') !== undo ? read() + operand : read() - operand);
    } else if (statement.kind === 'swap') {
      const [left, right] = [access(statement.left, scope), access(statement.right, scope)];
      if (!left.exists || !right.exists) return;
      const kept = left.read();
      left.write(right.read());
      right.write(kept);
    } else if (statement.kind === 'if') {
      const taken = valueOf(undo ? statement.closingGuard : statement.guard) !== 0n;
      run(taken ? statement.thenBranch : statement.elseBranch, scope, undo);
    } else if (statement.kind === 'for') {
      const from = statement.from ? valueOf(statement.from) : program.exclusiveLoops ? 0n : 1n;
      const [to, step] = [valueOf(statement.to), statement.step ? valueOf(statement.step) : 1n];
      const values = [];
      if (from <= to) for (let i = from; i <= to; i += step) values.push(i);
      else if (statement.from) for (let i = from; i >= to; i -= step) values.push(i);
      for (const i of undo ? values.toReversed() : values) {
        if (program.exclusiveLoops && i === to) continue;
        run(
          statement.body,
          { ...scope, counters: { ...scope.counters, [statement.counter ?? '']: i } },
          undo,
        );
      }
    } else if (statement.kind !== 'skip') {
      const callee = program.modules.find(({ name }) => name === statement.name)!;
      const given = statement.arguments.map((name) => scope.variables[name]);
      enter(callee, [...given, ...callee.locals.map(zeros)], undo !== (statement.kind === 'uncall'));
    }
  }

  function enter(module: Module, variables: Variable[], undo: boolean) {
    const names = [...module.parameters, ...module.locals].map(({ name }, i) => [name, variables[i]]);
    run(module.body, { variables: Object.fromEntries(names), counters: {} }, undo);
  }

  const top = program.modules.find(({ name }) => name === 'main') ?? program.modules.at(-1)!;
  const variables = [...top.parameters, ...top.locals].map(zeros);
  for (const { declaration, values } of variables)
    values.forEach((_, i) => (values[i] = initial(declaration, i)));
  enter(top, variables, false);
  return variables;
}
