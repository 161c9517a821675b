import { LIMITS, overLimit } from '../limits.js';
import {
  isOneOf,
  SHIFTS,
  type Call,
  type Declaration,
  type Expression,
  type Loop,
  type Module,
  type Program,
  type Statement,
} from './ast.js';
import type { Diagnostics } from './diagnostics.js';
import { Numbers } from './numbers.js';

/** Statements that a program may run once its loops and calls are unrolled: a few seconds' work. */
export const MAX_STATEMENTS = 2_000_000;
export const TOO_MANY_STATEMENTS = 'loops and calls expand past the limit of 2,000,000 statements';

/** A program whose names all resolve. */
export interface CheckedProgram extends Program {
  readonly top: Module;
  readonly callees: ReadonlyMap<Call, Module>;
}

/** What some statements expand to. `statements` is a lower bound. */
interface Extent {
  readonly statements: number;
  readonly depth: number;
}

interface Scope {
  readonly signals: ReadonlyMap<string, Declaration>;
  readonly counters: readonly string[];
  /** How many statements are open around this place, those of the callers included. */
  readonly depth: number;
}

/** What an expression is known to be before unrolling: a number, a function of counters, or data. */
type Knowledge = bigint | 'counted' | 'data';

/** Checks what can be checked without unrolling, in every module, called or not. */
export function checkProgram(program: Program, diagnostics: Diagnostics): CheckedProgram {
  const checker = new Checker(program, diagnostics);
  const { modules } = program;
  const mains = modules.filter(({ name }) => name === 'main');
  if (mains.length > 1) diagnostics.fail("a second module 'main'", mains[1]);
  for (const module of modules) checker.module(module, 0);
  const top = mains[0] ?? modules.find(({ name }) => name === 'MAIN') ?? modules[modules.length - 1];
  return { ...program, top, callees: checker.callees };
}

function shapeOf({ dimensions, width }: Declaration): string {
  const sizes = dimensions.join('][');
  return sizes === '' || sizes === '1' ? `(${width})` : `[${sizes}](${width})`;
}

function signature(name: string, signals: readonly Declaration[]): string {
  return `${name}(${signals.map((signal) => `_${shapeOf(signal)}`).join(', ')})`;
}

class Checker {
  readonly callees = new Map<Call, Module>();
  private readonly bySignature = new Map<string, Module>();
  private readonly extents = new Map<Module, Extent | 'open'>();
  private readonly numbers: Numbers;

  constructor(
    private readonly program: Program,
    private readonly diagnostics: Diagnostics,
  ) {
    this.numbers = new Numbers(program, diagnostics);
    for (const module of program.modules) {
      const key = signature(module.name, module.parameters);
      if (this.bySignature.has(key)) diagnostics.fail(`a second module ${key}`, module);
      this.bySignature.set(key, module);
    }
  }

  module(module: Module, depth: number): Extent {
    const known = this.extents.get(module);
    if (typeof known === 'object') return known;
    const signals = new Map<string, Declaration>();
    for (const signal of [...module.parameters, ...module.locals]) {
      if (signals.has(signal.name)) this.diagnostics.fail(`'${signal.name}' is declared twice`, signal);
      signals.set(signal.name, signal);
    }
    this.extents.set(module, 'open');
    const extent = this.statements(module.body, { signals, counters: [], depth });
    this.extents.set(module, extent);
    return extent;
  }

  private statements(body: readonly Statement[], outer: Scope): Extent {
    const scope = { ...outer, depth: outer.depth + 1 };
    let statements = 0;
    let depth = 0;
    for (const statement of body) {
      if (scope.depth > LIMITS.nesting) this.diagnostics.fail(overLimit('nesting'), statement);
      const inner = this.statement(statement, scope);
      statements += Math.max(1, inner?.statements ?? 1);
      depth = Math.max(depth, 1 + (inner?.depth ?? 0));
      if (depth > LIMITS.nesting) this.diagnostics.fail(overLimit('nesting'), statement);
      if (statements > MAX_STATEMENTS) this.diagnostics.fail(TOO_MANY_STATEMENTS, statement);
    }
    return { statements, depth };
  }

  /** The extent of the statements inside it, if it has any. */
  private statement(statement: Statement, scope: Scope): Extent | undefined {
    switch (statement.kind) {
      case 'call':
      case 'uncall':
        return this.call(statement, scope);
      case 'for':
        return this.loop(statement, scope);
      case 'if': {
        const bothRun = this.expression(statement.guard, scope) === 'data';
        const [x, y] = [statement.thenBranch, statement.elseBranch].map((body) =>
          this.statements(body, scope),
        );
        this.expression(statement.closingGuard, scope);
        const statements = bothRun ? x.statements + y.statements : Math.min(x.statements, y.statements);
        return { statements, depth: Math.max(x.depth, y.depth) };
      }
      case 'assign':
        this.expression(statement.target, scope);
        if (statement.value) this.expression(statement.value, scope);
        break;
      case 'swap':
        this.expression(statement.left, scope);
        this.expression(statement.right, scope);
    }
    return undefined;
  }

  private call(call: Call, scope: Scope): Extent {
    const wanted = signature(
      call.name,
      call.arguments.map((name) => this.signal(name, call, scope)),
    );
    const callee = this.bySignature.get(wanted);
    if (!callee) {
      const namesake = this.program.modules.find(({ name }) => name === call.name);
      if (!namesake) this.diagnostics.fail(`unknown module '${call.name}'`, call);
      this.diagnostics.fail(
        `the call ${wanted} does not fit ${signature(call.name, namesake.parameters)}`,
        call,
      );
    }
    if (this.extents.get(callee) === 'open') {
      this.diagnostics.fail(`module '${call.name}' calls itself, so it has no finite circuit`, call);
    }
    this.callees.set(call, callee);
    return this.module(callee, scope.depth);
  }

  private loop(loop: Loop, scope: Scope): Extent {
    const { counter, from, to, step } = loop;
    if (counter !== undefined && scope.counters.includes(counter)) {
      this.diagnostics.fail(`$${counter} already counts an outer loop`, loop);
    }
    const inner = counter === undefined ? scope : { ...scope, counters: [...scope.counters, counter] };
    const bounds = [from, to, step].flatMap((bound, i) =>
      bound ? [this.number(bound, i === 0 ? scope : inner, 'a loop bound')] : [],
    );
    const count = bounds.includes('counted')
      ? 0
      : this.numbers.iterations(loop, (bound) => this.expression(bound, inner) as bigint).count;
    const { statements, depth } = this.statements(loop.body, inner);
    return { statements: count * statements, depth };
  }

  private signal(name: string, place: Expression | Call, { signals }: Scope): Declaration {
    return signals.get(name) ?? this.diagnostics.fail(`unknown signal '${name}'`, place);
  }

  private number(expression: Expression, scope: Scope, role: string): Knowledge {
    const known = this.expression(expression, scope);
    if (known === 'data')
      this.diagnostics.fail(`${role} must be a number, and cannot read a signal`, expression);
    return known;
  }

  private expression(expression: Expression, scope: Scope): Knowledge {
    switch (expression.kind) {
      case 'number': {
        const width = this.program.numberWidth;
        if (expression.value >> BigInt(width) === 0n) return expression.value;
        return this.diagnostics.fail(`a number here has more than ${width} bits`, expression);
      }
      case 'width-of':
        return BigInt(this.signal(expression.name, expression, scope).width);
      case 'counter':
        if (scope.counters.includes(expression.name)) return 'counted';
        return this.diagnostics.fail(`unknown loop counter '$${expression.name}'`, expression);
      case 'signal': {
        const { name, indexes, bits } = expression;
        const { dimensions } = this.signal(name, expression, scope);
        // A plain signal is the same as an array of one element.
        const single = Math.max(indexes.length, dimensions.length) === 1 && (dimensions[0] ?? 1) === 1;
        if (indexes.length !== dimensions.length && !single) {
          this.diagnostics.fail(
            `'${name}' takes ${dimensions.length} indexes, not ${indexes.length}`,
            expression,
          );
        }
        for (const index of indexes) this.expression(index, scope);
        for (const bit of new Set(bits)) this.number(bit, scope, 'a bit position');
        return 'data';
      }
      case 'unary': {
        const x = this.expression(expression.operand, scope);
        return typeof x === 'bigint' ? this.numbers.unary(expression, x) : x;
      }
      case 'binary': {
        const x = this.expression(expression.left, scope);
        const y = isOneOf(SHIFTS, expression.operator)
          ? this.number(expression.right, scope, 'a shift distance')
          : this.expression(expression.right, scope);
        if (typeof x === 'bigint' && typeof y === 'bigint') return this.numbers.binary(expression, x, y);
        return x === 'data' || y === 'data' ? 'data' : 'counted';
      }
    }
  }
}
