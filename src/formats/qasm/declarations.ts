import type { Bit, Circuit, Register } from '../../circuit/circuit.js';
import { bitsOf, eventsOf } from '../../circuit/dynamic.js';
import { uniqueNamer } from '../../base/unique-names.js';
import { memberName } from './registers.js';

const IDENTIFIER = { 2: /^[a-z]\w*$/, 3: /^[\p{L}_][\p{L}\w]*$/u };
const KEYWORDS = 'OPENQASM include qreg creg gate barrier measure reset if pi sin cos tan exp sqrt';
/** Keywords, and the names of gates that only this version's library takes. */
const RESERVED = {
  2: `${KEYWORDS} opaque ln`,
  3: `${KEYWORDS} def defcal cal extern box let break continue else end return for while in switch case default
    pragma input output const readonly mutable qubit bit bool int uint float angle complex array void duration
    stretch gphase inv pow ctrl negctrl durationof delay true false im tau euler U
    p sx swap cswap cp crx cry cu phase cphase`,
};

/** The registers of a program that is being written, under names that its version allows. */
export class Declarations {
  readonly statements: string[] = [];
  /** What statements call each qubit. */
  readonly qubits: string[] = [];
  /** What the reader will call each qubit. */
  readonly lineNames: string[] = [];
  /** Pairs of a register's name and the one that it is written under. */
  readonly renamed: (readonly [string, string])[] = [];
  private readonly bits = new Map<string, Register>();

  /** @param gateNames The gates that the program will define. */
  constructor(circuit: Circuit, version: 2 | 3, gateNames: readonly string[]) {
    const { lines, registers = [] } = circuit;
    const all = [...qubitRegisters(registers, lines.length), ...bitRegisters(circuit)];
    const reserved = new Set([...RESERVED[version].split(/\s+/), ...gateNames]);
    const isLegal = (name: string): boolean => IDENTIFIER[version].test(name) && !reserved.has(name);
    const unique = uniqueNamer();
    // The program's own legal names come first, so that no new name displaces one.
    const own = new Set(registers.map(({ name }) => name));
    const names = new Map(
      all.filter(({ name }) => own.has(name) && isLegal(name)).map((each) => [each, unique(each.name)]),
    );
    for (const register of all) {
      const { kind, size } = register;
      const name =
        names.get(register) ??
        unique(isLegal(register.name) ? register.name : `r_${register.name.replace(/\W/g, '_')}`);
      const single = version === 3 && register.single === true && size === 1;
      if (name !== register.name && own.has(register.name)) this.renamed.push([register.name, name]);
      this.statements.push(
        version === 2
          ? `${kind === 'bit' ? 'creg' : 'qreg'} ${name}[${size}];`
          : `${kind}${single ? '' : `[${size}]`} ${name};`,
      );
      if (kind === 'bit') this.bits.set(register.name, { name, kind, size, single });
      for (let i = 0; kind === 'qubit' && i < size; i++) {
        this.qubits.push(single ? name : `${name}[${i}]`);
        this.lineNames.push(single ? name : memberName(name, i));
      }
    }
  }

  /** A register of bits as it is written. */
  register(name: string): Register {
    return this.bits.get(name) as Register;
  }

  bit({ register, index }: Bit): string {
    const { name, single } = this.register(register);
    return single ? name : `${name}[${index}]`;
  }
}

/** Lines that a job has added get a register of their own. */
function qubitRegisters(registers: readonly Register[], width: number): Register[] {
  const own = registers.filter(({ kind, size }) => kind === 'qubit' && size > 0);
  const left = own.reduce((rest, { size }) => rest - size, width);
  if (left < 0 || own.length === 0) return [{ name: 'q', kind: 'qubit', size: width }];
  return left > 0 ? [...own, { name: 'added', kind: 'qubit', size: left }] : own;
}

/** With those that events name and nothing declares. */
function bitRegisters(circuit: Circuit): Register[] {
  const { registers = [] } = circuit;
  const bits = eventsOf(circuit).flatMap((event) =>
    event.kind === 'if' ? bitsOf(event.condition) : event.kind === 'measure' && event.bit ? [event.bit] : [],
  );
  const byName = new Map(
    registers.filter(({ kind, size }) => kind === 'bit' && size > 0).map((each) => [each.name, each]),
  );
  for (const bit of bits) {
    if (bit.index >= (byName.get(bit.register)?.size ?? 0))
      byName.set(bit.register, { name: bit.register, kind: 'bit', size: bit.index + 1 });
  }
  return [...byName.values()];
}
