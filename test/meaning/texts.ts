// A scenario as files and options, written without revdd's writers.
import type { Gate, GateKind } from '../../src/circuit/gate.js';
import {
  freeOf,
  isTable,
  keptOf,
  linesWhere,
  placement,
  range,
  startValues,
  type CircuitFile,
  type Role,
  type Scenario,
  type TableFile,
} from './scenario.js';

/** In OpenQASM, in `.real` and TFC, and in QC. */
const NAMES: Partial<Record<GateKind, readonly string[]>> = {
  toffoli: ['x', 't', 'tof'],
  fredkin: ['swap', 'f', 'swap'],
  v: ['sx', 'v'],
  'v-dagger': ['sxdg', 'v+'],
  h: ['h', 'h', 'H'],
  z: ['z', 'z', 'Z'],
  s: ['s', 's', 'S'],
  's-dagger': ['sdg', 's+', 'S*'],
  t: ['t', 'q#:4', 'T'],
  't-dagger': ['tdg', 'q#:-4', 'T*'],
  ry: ['ry', 'ry'],
  rz: ['rz', 'rz'],
};

const operandsOf = ({ controls, targets }: Gate) => [...controls.map(({ line }) => line), ...targets];
const names = (lines: readonly number[], separator = ' ') => lines.map((line) => `q${line}`).join(separator);
const constantsMask = (roles: readonly Role[]) => roles.map(({ constant }) => constant ?? '-').join('');
const garbageMask = (roles: readonly Role[]) =>
  roles.map(({ end }) => (end === 'garbage' ? 1 : '-')).join('');

/** The roles that a file's header, or the masks, give. */
function statedRoles({ roles, declared, declaredIn }: CircuitFile): Role[] {
  return roles.map((role, line) => (declaredIn !== 'nowhere' && line < declared ? role : { end: 'kept' }));
}

function qasmGate(gate: Gate, version3: boolean): string {
  const { kind, controls, angles } = gate;
  const name = version3 && kind === 'v-dagger' ? 'inv @ sx' : NAMES[kind]![0];
  const control = version3 && kind !== 'toffoli' ? 'ctrl @ ' : 'c';
  const operands = operandsOf(gate).map((qubit) => `q[${qubit}]`);
  return `${control.repeat(controls.length)}${name}${angles ? `(${angles[0]}*pi)` : ''} ${operands.join(', ')};`;
}

function qasm(file: CircuitFile): string[] {
  const { roles, layout, gates, measurements, declaredIn } = file;
  const version3 = file.format === 'qasm3';
  const sizes = new Map<string, number>();
  for (const { bit } of measurements) {
    const [register, index] = bit.split(/[[\]]/);
    sizes.set(register, Math.max(sizes.get(register) ?? 0, Number(index) + 1));
  }
  const reset =
    declaredIn === 'resets' ? linesWhere(statedRoles(file), ({ constant }) => constant === 0) : [];
  return [
    ...(layout ? [`// i ${layout.i.join(' ')}`, `// o ${layout.o.join(' ')}`] : []),
    ...(version3
      ? ['OPENQASM 3.0;', 'include "stdgates.inc";', `qubit[${roles.length}] q;`]
      : ['OPENQASM 2.0;', 'include "qelib1.inc";', `qreg q[${roles.length}];`]),
    ...[...sizes].map(([name, size]) => (version3 ? `bit[${size}] ${name};` : `creg ${name}[${size}];`)),
    ...reset.map((line) => `reset q[${placement(file, 'i')[line]}];`),
    ...gates.map((gate) => qasmGate(gate, version3)),
    ...measurements.map(({ qubit, bit }) =>
      version3 ? `${bit} = measure q[${qubit}];` : `measure q[${qubit}] -> ${bit};`,
    ),
  ];
}

function revlibGate(gate: Gate, separator: string): string {
  const operands = operandsOf(gate);
  const [name, parameter = gate.angles ? `:${gate.angles[0]}pi` : ''] = NAMES[gate.kind]![1].split('#');
  return `${name}${operands.length}${parameter} ${names(operands, separator)}`;
}

function revlib(roles: readonly Role[], body: readonly string[]): string[] {
  return [
    '.version 2.0',
    `.numvars ${roles.length}`,
    `.variables ${names(range(roles.length))}`,
    `.constants ${constantsMask(roles)}`,
    `.garbage ${garbageMask(roles)}`,
    '.begin',
    ...body,
    '.end',
  ];
}

function maslov(roles: readonly Role[], separator: string, body: readonly string[]): string[] {
  const constants = roles.flatMap(({ constant }) => constant ?? []);
  const listed = linesWhere(roles, ({ end }) => end !== 'garbage');
  return [
    `.v ${names(range(roles.length), separator)}`,
    `.i ${names(freeOf(roles), separator)}`,
    `.o ${names(listed, separator)}`,
    ...(constants.includes(1) ? [`.c ${constants.join(separator)}`] : []),
    'BEGIN',
    ...body,
    'END',
  ];
}

function circuitLines(file: CircuitFile): string[] {
  const { format, gates, declaredIn } = file;
  const roles = statedRoles(declaredIn === 'header' ? file : { ...file, declared: 0 });
  const cascade = (separator: string) => gates.map((gate) => revlibGate(gate, separator));
  if (format === 'real') return revlib(roles, cascade(' '));
  if (format === 'tfc') return maslov(roles, ',', cascade(','));
  if (format !== 'qc') return qasm(file);
  const body = gates.map((gate) => `${NAMES[gate.kind]![2]} ${names(operandsOf(gate))}`);
  return maslov(roles, ' ', body);
}

function tableLines({ format, roles, rows }: TableFile): string[] {
  const [free, kept] = [freeOf(roles), keptOf(roles)];
  if (format === 'pla') {
    const cubes = rows.map((row, input) => `${free.map((_, k) => (input >> k) & 1).join('')} ${row}`);
    return [`.i ${free.length}`, `.o ${kept.length}`, ...cubes, '.e'];
  }
  const body = range(1 << roles.length).map(() => '-'.repeat(roles.length));
  rows.forEach((row, input) => {
    const place = parseInt(startValues(roles, input).join(''), 2);
    body[place] = roles.map((_, line) => row[kept.indexOf(line)] ?? '-').join('');
  });
  return revlib(roles, body);
}

/** The masks of the files that need them, as options. */
function maskOptions(files: readonly (CircuitFile | TableFile)[]): string[] {
  const option = (name: string, maskOf: typeof constantsMask, places: readonly string[]) => {
    const masks = files.map((file) => {
      const mask = !isTable(file) && places.includes(file.declaredIn) ? maskOf(statedRoles(file)) : '';
      return /[01]/.test(mask) ? mask : '';
    });
    return masks.some(Boolean) ? [`${name}=${masks.join(',')}`] : [];
  };
  return [
    ...option('--constants', constantsMask, ['masks']),
    ...option('--garbage', garbageMask, ['masks', 'resets']),
  ];
}

export const extensionOf = ({ format }: CircuitFile | TableFile) => format.replace(/\d$/, '');

/** The files, and the arguments that follow a command's name. `prune` takes A alone. */
export function written(scenario: Scenario, alone = false) {
  const { a, b, spec, ancillas, compare, tolerance } = scenario;
  const files: Record<string, string> = {};
  const add = (stem: string, file: CircuitFile | TableFile) => {
    const name = `${stem}.${extensionOf(file)}`;
    files[name] = `${(isTable(file) ? tableLines(file) : circuitLines(file)).join('\n')}\n`;
    return name;
  };
  const operands = alone ? [a] : [a, b];
  const args = [
    ...operands.map((file, side) => add('ab'[side], file)),
    ...maskOptions(operands),
    ...(spec ? ['--spec', add('care', spec)] : []),
    ...(ancillas ? [ancillas] : []),
    ...(compare ? ['--compare', compare] : []),
    ...(tolerance === undefined ? [] : ['--tolerance', String(tolerance)]),
  ];
  return { files, args };
}
