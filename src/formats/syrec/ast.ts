export type Access = 'in' | 'out' | 'inout' | 'wire' | 'state';

/** Everything in a program knows the line of the file that it starts on. */
export interface Located {
  readonly line: number;
}

export interface Declaration extends Located {
  readonly access: Access;
  readonly name: string;
  /** Empty unless it is an array. */
  readonly dimensions: readonly number[];
  readonly width: number;
}

/** `name[index]….first:last` */
export interface Signal extends Located {
  readonly kind: 'signal';
  readonly name: string;
  readonly indexes: readonly Expression[];
  readonly bits?: readonly [first: Expression, last: Expression];
}

export const LOGICAL = ['&&', '||'] as const;
export const RELATIONAL = ['<', '>', '=', '!=', '<=', '>='] as const;
export const SHIFTS = ['<<', '>>'] as const;
export const WORDWISE = ['+', '-', '*', '*>', '/', '%', '^', '&', '|'] as const;
export const OPERATORS = [...LOGICAL, ...RELATIONAL, ...SHIFTS, ...WORDWISE] as const;
export type Operator = (typeof OPERATORS)[number];

export function isOneOf<T extends string>(choices: readonly T[], text: string): text is T {
  return (choices as readonly string[]).includes(text);
}

export type Expression =
  | Signal
  | (Located &
      (
        | { readonly kind: 'number'; readonly value: bigint }
        | { readonly kind: 'width-of' | 'counter'; readonly name: string }
        | { readonly kind: 'unary'; readonly operator: '!' | '~'; readonly operand: Expression }
        | {
            readonly kind: 'binary';
            readonly operator: Operator;
            readonly left: Expression;
            readonly right: Expression;
          }
      ));

export type Update = '^' | '+' | '-';

export interface Call extends Located {
  readonly kind: 'call' | 'uncall';
  readonly name: string;
  readonly arguments: readonly string[];
}

export interface Loop extends Located {
  readonly kind: 'for';
  readonly counter?: string;
  readonly from?: Expression;
  readonly to: Expression;
  readonly step?: Expression;
  /** Whether the step has a minus sign. */
  readonly downwards: boolean;
  readonly body: readonly Statement[];
}

export interface Conditional extends Located {
  readonly kind: 'if';
  readonly guard: Expression;
  readonly thenBranch: readonly Statement[];
  readonly elseBranch: readonly Statement[];
  /** The expression after `fi`. It is the guard when the statement is undone. */
  readonly closingGuard: Expression;
}

export interface Assignment extends Located {
  readonly kind: 'assign';
  readonly operator: Update;
  readonly target: Signal;
  /** Absent in `~=`, `++=` and `--=`, whose operators are `^`, `+` and `-`. */
  readonly value?: Expression;
}

export interface Swap extends Located {
  readonly kind: 'swap';
  readonly left: Signal;
  readonly right: Signal;
}

export type Statement = Call | Loop | Conditional | Assignment | Swap | (Located & { readonly kind: 'skip' });

export interface Module extends Located {
  readonly name: string;
  readonly parameters: readonly Declaration[];
  readonly locals: readonly Declaration[];
  readonly body: readonly Statement[];
}

export interface Program {
  readonly modules: readonly Module[];
  /** Whether loops stop before their end value. */
  readonly exclusiveLoops: boolean;
  /** The width that numbers are computed in: 32, or that of the widest signal. */
  readonly numberWidth: number;
}

export function elementCount({ dimensions }: Declaration): number {
  return dimensions.reduce((count, size) => count * size, 1);
}
