// What the page shows under an editor while one types.
import { Budget, BudgetExceeded } from '../../base/budget.js';
import { InputError } from '../../base/input-error.js';
import { hasParameters } from '../../circuit/parameters.js';
import { isCircuit } from '../../circuit/specification.js';
import { previewOf, registersPreview } from '../../draw/interactive/preview.js';
import { matchDesigns } from '../../problem/matching.js';
import type { Reading, Remark } from '../messages.js';
import { libraryOptions } from '../options.js';
import type { Slot, TextFile, Workspace } from '../workspace.js';
import { readDesign, remarkOf, type DesignFile } from './reading.js';

/** A few lines of OpenQASM or SyReC can stand for millions of gates, and the next keystroke waits for them. */
const READING_SECONDS = 20;
const FORMULA_SECONDS = 1;
const MOST_WARNINGS = 100;

interface Parsed {
  readonly source: TextFile;
  readonly file?: DesignFile;
  readonly remarks: readonly Remark[];
}

/** A move of the cursor draws another part, and need not read the text again. */
const parsed = new Map<Slot, Parsed>();

function warningOf(message: string, slot: Slot, { name }: TextFile): Remark {
  const place = message.startsWith(name)
    ? /^(?:\.\w+)?:(?:(\d+):)?(?:\d+:)? (.*)/.exec(message.slice(name.length))
    : null;
  return {
    severity: 'warning',
    message,
    reason: place?.[2] ?? message,
    slot,
    line: Number(place?.[1]) || undefined,
  };
}

async function parse(source: TextFile, slot: Slot): Promise<Parsed> {
  const known = parsed.get(slot);
  if (known?.source.name === source.name && known.source.text === source.text) return known;
  const budget = new Budget({ timeout: READING_SECONDS });
  const remarks: Remark[] = [];
  const warn = (message: string): void => {
    if (remarks.length < MOST_WARNINGS) remarks.push(warningOf(message, slot, source));
  };
  let file: DesignFile | undefined;
  try {
    if (source.text.trim())
      file = await readDesign(source, slot, { warn, poll: () => budget.poll(), parameters: true });
  } catch (error) {
    const reason = 'this takes too long to read while you type; a job will read it all';
    remarks.unshift(budget.exhausted ? { severity: 'warning', reason, message: reason } : remarkOf(error));
  }
  parsed.set(slot, { source, file, remarks });
  return { source, file, remarks };
}

async function formulaReading({ circuit, formula, options }: Workspace): Promise<Reading> {
  const design = (await parse(circuit, 'circuit')).file?.design;
  if (!design || !isCircuit(design) || hasParameters(design)) return { remarks: [] };
  let preview = registersPreview(design);
  try {
    const settings = libraryOptions('check', options);
    preview = registersPreview(design, settings.register);
    const expect = { text: formula.text, file: formula.name };
    if (formula.text.trim())
      matchDesigns(design, undefined, { ...settings, expect }, new Budget({ timeout: FORMULA_SECONDS }));
  } catch (error) {
    const isOwn = error instanceof InputError && error.location.file === formula.name;
    if (!(error instanceof BudgetExceeded))
      return { ...preview, remarks: [remarkOf(error, isOwn ? 'formula' : undefined)] };
  }
  return { ...preview, remarks: [] };
}

export async function readingOf(workspace: Workspace, slot: Slot, line: number): Promise<Reading> {
  if (slot === 'formula') return formulaReading(workspace);
  const { file, remarks } = await parse(workspace[slot], slot);
  return { ...(file && previewOf(file.design, line)), name: file?.name, remarks };
}
