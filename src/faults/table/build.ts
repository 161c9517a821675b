import type { Circuit } from '../../circuit/circuit.js';
import { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { ClassClosure } from '../atpg/classes.js';
import { Search } from '../atpg/search.js';
import type { Setting } from '../atpg/setting.js';
import { DEFAULT_LISTING, listFaults } from '../models/fault-list.js';
import type { FaultClass } from '../models/fault.js';
import { modelsNamed } from '../models/model-table.js';
import { hidesGarbage, observesAll, subjectOf, type FaultOptions } from '../subject.js';
import type { BddStore } from './bdd-store.js';
import type { ClassVerdict, TableContents } from './contents.js';
import { attemptBddRows, bddRows, bitRows, fitsInBits, representatives } from './rows.js';

/** The work spent on a BDD for sets that bit rows already hold: about half a second. */
const BDD_POLLS = 1000;

async function judgeClasses(setting: Setting, classes: readonly FaultClass[]): Promise<ClassVerdict[]> {
  const { subject } = setting;
  // Where every state occurs at every level and every error shows, each of these faults has a test.
  if (subject.inputs.length === subject.steps.lines && observesAll(subject) && !subject.fourValued) {
    return classes.map(() => ({ untestable: 0n, aborted: 0n }));
  }
  const search = new Search(setting, []);
  try {
    const closure = new ClassClosure(search, classes, [], false);
    return (await closure.run())
      .counts()
      .map((left, i) =>
        closure.proved.has(i) ? { untestable: left, aborted: 0n } : { untestable: 0n, aborted: left },
      );
  } finally {
    search.dispose();
  }
}

export async function buildContents(
  circuit: Circuit,
  options: FaultOptions,
  listing = DEFAULT_LISTING,
): Promise<TableContents> {
  const budget = new Budget(options);
  const subject = subjectOf(circuit, options);
  const report = options.onProgress ?? ((): void => {});
  const setting = { subject, budget, random: new Random(), report };
  const models = modelsNamed(options.models);
  const list = listFaults(circuit, models, budget, listing);
  const { faults } = list;
  const bits = fitsInBits(subject, faults.length, budget)
    ? bitRows(subject, faults, budget, report)
    : undefined;
  const rows = bits ?? (await bddRows(subject, faults, budget, report));
  await budget.breathe();
  report({ stage: 'compressing the fault table' });
  const undominated = rows.store.undominated(budget);
  const inputClasses = rows.store.mergeInputs(undominated, budget)?.matrix.columns ?? null;
  const bdd = bits
    ? (await attemptBddRows(subject, representatives(faults, bits), budget, BDD_POLLS))?.store
    : (rows.store as BddStore);
  // The attempt gives up silently when time is out, which costs nothing, but a cancelled job must end.
  if (options.signal?.aborted) budget.poll();
  const store = bdd && bdd.bytes <= rows.store.bytes ? bdd : rows.store;
  return {
    circuit: subject.circuit,
    models,
    freeConstants: options.freeConstants ?? false,
    hideGarbage: hidesGarbage(options) ?? false,
    list,
    rows: { store, setOf: rows.setOf, undominated },
    verdicts: await judgeClasses(setting, list.classes),
    nodes: bdd?.nodes ?? null,
    inputClasses,
  };
}
