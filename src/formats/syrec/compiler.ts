import type { Circuit } from '../../circuit/circuit.js';
import {
  elementCount,
  type Assignment,
  type Call,
  type Conditional,
  type Declaration,
  type Loop,
  type Module,
  type Statement,
  type Swap,
  type Update,
} from './ast.js';
import { MAX_STATEMENTS, TOO_MANY_STATEMENTS, type CheckedProgram } from './checks.js';
import type { Diagnostics } from './diagnostics.js';
import { Evaluator, opposite } from './evaluator.js';
import { describeLines, type Instance } from './interface.js';
import { Numbers } from './numbers.js';
import { ONE, Tape, type Bit } from './tape.js';
import {
  bindingOf,
  bitsOf,
  placesIn,
  Resolver,
  type Binding,
  type Frame,
  type Place,
  type Term,
} from './terms.js';

/** Bounds the work on wide or long expressions that yield few gates. */
const MAX_OPERAND_BITS = 32_000_000;

interface Context extends Frame {
  /** Statements act where this is 1. It is ONE, or the helper line of the innermost `if`. */
  readonly guard: Bit;
  /** Whether statements are being undone, by `uncall`. */
  readonly backwards: boolean;
}

/** Unrolls a checked program into gates. */
export class Compiler {
  private readonly tape: Tape;
  private readonly evaluator: Evaluator;
  private readonly numbers: Numbers;
  private readonly resolver: Resolver;
  private readonly instances: Instance[] = [];
  private readonly callCounts = new Map<string, number>();
  /** For each line: the value that `statementCount` had at the last statement that changed it. */
  private readonly changedAt: number[] = [];
  private statementCount = 0;
  private operandBits = 0;

  constructor(
    private readonly program: CheckedProgram,
    private readonly diagnostics: Diagnostics,
  ) {
    this.tape = new Tape((cause) => this.fail(cause), diagnostics.step);
    this.evaluator = new Evaluator(this.tape);
    this.numbers = new Numbers(program, diagnostics);
    this.resolver = new Resolver(this.numbers, diagnostics, (bits) => this.spend(bits));
  }

  compile(): Circuit {
    const { top } = this.program;
    this.tape.sourceLine = top.line;
    const signals = new Map([...top.parameters, ...top.locals].map((signal) => this.instantiate(signal, '')));
    if (signals.size === 0) this.fail(`module '${top.name}' has no signals`);
    this.run(top.body, { signals, counters: new Map(), guard: ONE, backwards: false });
    return { ...describeLines(this.instances, this.tape.lineCount), gates: this.tape.gates() };
  }

  private fail(cause: string): never {
    this.diagnostics.fail(cause, { line: this.tape.sourceLine });
  }

  private spend(bits: number): void {
    this.diagnostics.step();
    this.operandBits += bits;
    if (this.operandBits > MAX_OPERAND_BITS) this.fail('operands expand past the limit of 32,000,000 bits');
  }

  private instantiate(declaration: Declaration, prefix: string): [string, Binding] {
    const firstLine = this.tape.addLines(elementCount(declaration) * declaration.width);
    const instance = { name: prefix + declaration.name, declaration, firstLine };
    this.instances.push(instance);
    return [declaration.name, instance];
  }

  private run(body: readonly Statement[], context: Context): void {
    for (const statement of context.backwards ? body.toReversed() : body) {
      this.tape.sourceLine = statement.line;
      this.diagnostics.step();
      if (++this.statementCount > MAX_STATEMENTS) this.fail(TOO_MANY_STATEMENTS);
      if (statement.kind === 'assign') this.assign(statement, context);
      else if (statement.kind === 'swap') this.swap(statement, context);
      else if (statement.kind === 'if') this.branch(statement, context);
      else if (statement.kind === 'for') this.loop(statement, context);
      else if (statement.kind !== 'skip') this.call(statement, context);
    }
  }

  private call(call: Call, context: Context): void {
    const { name, parameters, locals, body } = this.program.callees.get(call) as Module;
    const ordinal = (this.callCounts.get(name) ?? 0) + 1;
    this.callCounts.set(name, ordinal);
    const signals = new Map(locals.map((local) => this.instantiate(local, `${name}.${ordinal}.`)));
    parameters.forEach((parameter, i) => signals.set(parameter.name, bindingOf(call.arguments[i], context)));
    this.spend(parameters.length);
    const backwards = context.backwards !== (call.kind === 'uncall');
    const wires = [...signals.values()].slice(0, locals.length);
    const entered = this.statementCount;
    this.run(body, { signals, counters: new Map(), guard: context.guard, backwards });
    if (backwards) this.warnOfUndoneWires(call, wires, entered);
  }

  /** Backwards, a module starts with its wires at 0, and not as a call left them. */
  private warnOfUndoneWires(call: Call, wires: readonly Binding[], entered: number): void {
    const used = wires.find(({ declaration, firstLine }) => {
      const changes = this.changedAt.slice(
        firstLine,
        firstLine + elementCount(declaration) * declaration.width,
      );
      return changes.some((at) => at > entered);
    });
    if (!used) return;
    const { name } = used.declaration;
    this.diagnostics.warn(
      'uncall',
      call,
      () => `this undoes a call of '${call.name}' only if that leaves '${name}' at 0`,
    );
  }

  private loop(loop: Loop, context: Context): void {
    const setCounter = (value: bigint | undefined): void => {
      if (loop.counter === undefined) return;
      if (value === undefined) context.counters.delete(loop.counter);
      else context.counters.set(loop.counter, value);
    };
    const { first, step, count } = this.numbers.iterations(loop, (bound, start) => {
      setCounter(start);
      return this.resolver.number(bound, context);
    });
    if (count > MAX_STATEMENTS) this.fail(TOO_MANY_STATEMENTS);
    for (let i = 0; i < count; i++) {
      setCounter(first + step * BigInt(context.backwards ? count - 1 - i : i));
      this.run(loop.body, context);
    }
    setCounter(undefined);
  }

  private branch(statement: Conditional, context: Context): void {
    const { tape } = this;
    const { guard, closingGuard, thenBranch, elseBranch } = statement;
    const condition = this.resolver.term(context.backwards ? closingGuard : guard, context);
    if (condition.kind === 'number')
      return this.run(condition.value === 0n ? elseBranch : thenBranch, context);
    this.resolver.useAsTruth(condition, statement);
    const flag = tape.acquire();
    const flipFlag = (): void =>
      tape.borrow(
        () => this.evaluator.truth(condition),
        (truth) => tape.flip(flag, [context.guard, truth]),
      );
    const inner = { ...context, guard: flag };
    const entered = this.statementCount;
    flipFlag();
    this.run(thenBranch, inner);
    tape.sourceLine = statement.line;
    if (elseBranch.some(({ kind }) => kind !== 'skip')) {
      tape.flip(flag, [context.guard]);
      this.run(elseBranch, inner);
      tape.sourceLine = statement.line;
      tape.flip(flag, [context.guard]);
    }
    // The closing guard is only the author's promise. The flag is cleared and used again only where
    // that is certain to work; otherwise it stays as garbage.
    if (placesIn(condition).some((place) => bitsOf(place).some((bit) => this.changedAt[bit >> 1] > entered)))
      return;
    flipFlag();
    tape.release(flag);
  }

  private assign(statement: Assignment, context: Context): void {
    const operator = context.backwards ? opposite(statement.operator) : statement.operator;
    const target = this.resolver.place(statement.target, context);
    const value: Term = statement.value
      ? this.resolver.term(statement.value, context)
      : { kind: 'number', width: 0, value: operator === '^' ? -1n : 1n };
    this.resolver.useAtWidth(value, target.width, statement);
    const changed = this.change([target]);
    const overlaps = placesIn(value).filter(changed);
    if (target.selectors.length === 0 && overlaps.some(({ selectors }) => selectors.length === 0)) {
      this.fail(
        `the right side reads bits of '${statement.target.name}' that the statement changes, so it cannot be undone`,
      );
    }
    if (target.selectors.length > 0 || overlaps.length > 0) {
      this.assignChosen(operator, target, value, context.guard, overlaps.length > 0);
    } else this.evaluator.accumulate(operator, target.elements[0].word, value, context.guard);
  }

  /** An update among array elements that data choose. In `a[i] += a[j]` the two `mayCoincide`. */
  private assignChosen(operator: Update, target: Place, term: Term, guard: Bit, mayCoincide: boolean): void {
    const { tape, evaluator } = this;
    const { arithmetic } = evaluator;
    tape.borrow(
      () => {
        const value = evaluator.word(term, target.width);
        return {
          value: mayCoincide ? arithmetic.copy(value) : value,
          candidates: evaluator.candidates(target),
        };
      },
      ({ value, candidates }) => {
        const flag = tape.acquire();
        for (const { word, chosen } of candidates) {
          tape.flip(flag, [guard, ...chosen]);
          arithmetic.update(operator, word, value, flag);
          tape.flip(flag, [guard, ...chosen]);
        }
        tape.release(flag);
      },
      !mayCoincide,
    );
  }

  private swap(statement: Swap, context: Context): void {
    const [left, right] = [statement.left, statement.right].map((side) => this.resolver.place(side, context));
    if (left.width !== right.width) this.fail(`cannot swap ${left.width} bits with ${right.width}`);
    this.change([left, right]);
    this.spend(left.elements.length * right.elements.length * left.width);
    const fixed = left.selectors.length + right.selectors.length === 0;
    this.tape.borrow(
      () => [left, right].map((place) => this.evaluator.candidates(place)),
      ([lefts, rights]) => {
        for (const x of lefts) {
          for (const y of rights) {
            if (!fixed && x.word.every((bit, i) => bit === y.word[i])) continue;
            if (x.word.some((bit) => y.word.includes(bit))) this.fail('the two sides of the swap share bits');
            x.word.forEach((bit, i) =>
              this.tape.swap(bit, y.word[i], [context.guard, ...x.chosen, ...y.chosen]),
            );
          }
        }
      },
    );
  }

  /** Records that the current statement changes `places`, and returns a test for overlap with them. */
  private change(places: readonly Place[]): (other: Place) => boolean {
    const now = this.statementCount;
    for (const place of places) for (const bit of bitsOf(place)) this.changedAt[bit >> 1] = now;
    const changed = (other: Place): boolean => bitsOf(other).some((bit) => this.changedAt[bit >> 1] === now);
    if (places.some((place) => placesIn(place).slice(1).some(changed))) {
      this.fail('an index reads bits that the statement may change, so it cannot be undone');
    }
    return changed;
  }
}
