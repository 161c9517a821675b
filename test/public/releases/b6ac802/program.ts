// A user's program, written against release b6ac802. It runs in `inputs/`.
import * as revdd from 'revdd';
import type { CheckOptions, CheckResult, Circuit, FaultModel, Gate } from 'revdd';
import { BddManager, type Bdd } from 'revdd/bdd';
import { PiddManager } from 'revdd/pidd';
import { QmddManager, type QmddGate } from 'revdd/qmdd';

function same<T>(what: string, found: T, expected: T): void {
  if (found !== expected) throw new Error(`${what}: ${found}, not ${expected}`);
}

function exitCode({ verdict }: CheckResult): number {
  switch (verdict) {
    case 'equivalent':
      return 0;
    case 'not-equivalent':
      return 1;
    case 'unknown':
      return 3;
  }
}

const adder = await revdd.readCircuit('adder.real');
const faulty = await revdd.readCircuit('adder-faulty.real');
const table = await revdd.readSpecification('full-adder.pla');
const isAdder = async (circuit: Circuit, options?: CheckOptions) =>
  exitCode(await revdd.check(circuit, adder, options));

for (const engine of ['auto', 'sim', 'bdd', 'qmdd', 'sat', 'anf'] as const) {
  same(engine, await isAdder(faulty, { engine, timeout: 60, threads: 1 }), 1);
}
same(
  'cancelled',
  await isAdder(await revdd.readCircuit('adder-mapped.real'), { signal: AbortSignal.abort() }),
  3,
);
const input: string | undefined = (await revdd.check(adder, faulty)).counterexample?.input;
same('counterexample', input?.length, 4);

const { fixes, count } = await revdd.debug(faulty, adder);
same('fixes', count, 3n);
same('fixed', await isAdder(revdd.applyFix(faulty, fixes[0])), 0);

const redundant = await revdd.readCircuit('adder-redundant.real');
same('pruned', (await revdd.prune(redundant)).circuit.gates.length < redundant.gates.length, true);

const models: FaultModel[] = ['smgf', 'smcf'];
const { tests } = await revdd.generateTests(adder, { models });
const coverage = revdd.simulateFaults(adder, tests, { models });
same('coverage', coverage.detected, coverage.faults);
const saved: Uint8Array = (await revdd.buildFaultTable(adder, { models })).save();
same('rows', BigInt(revdd.loadFaultTable(saved).rows().length), coverage.faults);
same('injected', await isAdder(revdd.injectFault(adder, 'smgf:0').circuit), 1);

const { circuit: built } = await revdd.synthesize(table);
same('synthesized', exitCode(await revdd.check(built, table)), 0);
const copy = await revdd.parseDesign(await revdd.formatDesign(adder, 'real'));
same('written and read', revdd.isCircuit(copy) && (await isAdder(copy)), 0);
same('drawn', revdd.drawCircuit(adder).length > 0, true);

const cnot = (line: number, target: number): Gate => ({
  kind: 'toffoli',
  controls: [{ line, positive: true }],
  targets: [target],
});
const swap: Circuit = { lines: [{ name: 'a' }, { name: 'b' }], gates: [cnot(0, 1), cnot(1, 0), cnot(0, 1)] };
const qasm = await revdd.parseDesign('OPENQASM 2.0; include "qelib1.inc"; qreg q[2]; swap q[0], q[1];');
same('swap', exitCode(await revdd.check(swap, qasm)), 0);
same('gate text', revdd.gateText(swap.gates[1], swap.lines), 't2 b a');
same('cost', revdd.measure(swap).cost, 3);

const error: unknown = await revdd.readDesign('malformed.real').catch((thrown: unknown) => thrown);
same('error', error instanceof revdd.InputError && error.location.line, 4);

const bdds = new BddManager(3);
const [x, y, z]: Bdd[] = bdds.variables();
same(
  'majority',
  bdds.scope(() => x.ite(y.or(z), y.and(z)).count()),
  4n,
);

const entangle: QmddGate[] = [
  { operation: 'h', target: 0 },
  { operation: 'x', target: 1, controls: [0] },
];
const bell = entangle.reduce((state, gate) => state.apply(gate), new QmddManager().basisState(2));
same('amplitude', bell.entry('11').re.toFixed(4), '0.7071');

same('permutations', new PiddManager(5).universe().count(), 120n);
console.log('done');
