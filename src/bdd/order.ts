import { show } from '../dd/arguments.js';

/** Which variable stands at which level. Level 0 is the top. */
export class VariableOrder {
  readonly variableAt: number[];
  readonly levelOf: number[];

  /** @throws RangeError unless `order` lists each of the `count` variables once. */
  constructor(count: number, order?: ArrayLike<number>) {
    if (order && order.length !== count) {
      throw new RangeError(`the order lists ${order.length} variables, not all ${count}`);
    }
    this.variableAt = [];
    this.levelOf = new Array<number>(count).fill(-1);
    for (let level = 0; level < count; level++) {
      const variable = order ? order[level] : level;
      this.check(variable);
      if (this.levelOf[variable] >= 0) throw new RangeError(`the order lists variable ${variable} twice`);
      this.variableAt.push(variable);
      this.levelOf[variable] = level;
    }
  }

  get count(): number {
    return this.levelOf.length;
  }

  /** A new variable at the bottom. */
  add(): number {
    const variable = this.count;
    this.variableAt.push(variable);
    this.levelOf.push(variable);
    return variable;
  }

  place(variable: number, level: number): void {
    this.variableAt[level] = variable;
    this.levelOf[variable] = level;
  }

  /** @throws RangeError if there is no such variable. */
  check(variable: number): void {
    if (Number.isInteger(variable) && variable >= 0 && variable < this.count) return;
    if (typeof variable !== 'number') {
      throw new TypeError(`a variable is named by its number, got ${show(variable)}`);
    }
    const range = this.count > 0 ? `they are numbered 0 to ${this.count - 1}` : 'there are none';
    throw new RangeError(`there is no variable ${variable}: ${range}`);
  }
}
