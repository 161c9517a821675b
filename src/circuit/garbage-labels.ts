import type { Line } from './circuit.js';

/** How the garbage marks of a circuit contradict its output labels. */
export interface GarbageConflict {
  /** The `.garbage` mask that the labels suggest. */
  readonly mask: string;
  readonly message: string;
}

/** `neutral` outputs, such as an input that passes through, may be garbage or not. */
type Role = 'garbage' | 'neutral' | 'result';

const LONGEST_SHOWN_MASK = 200;
const GARBAGE_LABEL = /^(g|garbage)_?\d*$|^-+$/i;
const SCRATCH_LABEL = /^([01]$|anc|aux|te?mp|work|scratch|const)/i;

/** `g`, `garbage` or `-` for a label of garbage, without its number. Empty for any other. */
function wordOf(label: string): string {
  return GARBAGE_LABEL.test(label) ? label.toLowerCase().replace(/_?\d*$|(?<=-)-+/, '') : '';
}

/** A label for garbage that none of the kept outputs' labels can be taken for. */
export function garbageLabel(kept: readonly (string | undefined)[]): string {
  const taken = new Set(kept.map((label = '') => wordOf(label)));
  return ['g', 'garbage'].find((word) => !taken.has(word)) ?? '-';
}

/** How many of the lines have each output label. */
function countsOf(lines: readonly Line[]): Map<string | undefined, number> {
  const counts = new Map<string | undefined, number>();
  for (const { output } of lines) counts.set(output, (counts.get(output) ?? 0) + 1);
  return counts;
}

function rolesOf(lines: readonly Line[]): Role[] {
  const inputs = new Set(lines.map(({ input, name }) => input ?? name));
  const uses = countsOf(lines);
  // With no garbage declared, `f g h` and `g0 g1 g2` are ordinary names; `g g f` are not.
  const plainNames = !lines.some(
    ({ garbage, output = '' }) => garbage || (GARBAGE_LABEL.test(output) && uses.get(output) !== 1),
  );
  const kept = countsOf(lines.filter(({ garbage }) => !garbage));
  // Where the signals are a, b, c and so on, or e1, f1, g1, one kept `g` or `g1` is simply among them.
  const isSignal = (label: string): boolean => {
    if (label[0] !== 'g' || kept.get(label) !== 1) return false;
    const [e, f, h] = [...'efh'].map((letter) => kept.has(letter + label.slice(1)));
    return (label === 'g' && inputs.has(label)) || (f && (e || h));
  };
  // A file that calls all its garbage by one word means something else by another.
  const words = new Set(lines.flatMap(({ garbage, output = '' }) => (garbage ? wordOf(output) : [])));
  const isOtherWord = (label: string): boolean =>
    words.size === 1 && !words.has('') && !words.has(wordOf(label));
  return lines.map(({ output, garbage }) => {
    const isKeptGarbageLabel = output !== undefined && !garbage && GARBAGE_LABEL.test(output);
    if (isKeptGarbageLabel && (isSignal(output) || isOtherWord(output))) return 'neutral';
    if (output === undefined || SCRATCH_LABEL.test(output)) return 'neutral';
    if (inputs.has(output) && uses.get(output) === 1) return 'neutral';
    return GARBAGE_LABEL.test(output) && !plainNames ? 'garbage' : 'result';
  });
}

function conflict(suggested: boolean[], cause: string): GarbageConflict {
  const mask = suggested.map((garbage) => (garbage ? '1' : '-')).join('');
  const suggestion = mask.length <= LONGEST_SHOWN_MASK ? `; they suggest ${mask}` : '';
  const message = `the .garbage mask contradicts the output labels: ${cause}${suggestion}`;
  return { mask, message };
}

/** Whether, and how, the lines' garbage marks contradict their output labels. */
export function garbageConflict(lines: readonly Line[]): GarbageConflict | undefined {
  const roles = rolesOf(lines);
  const hidden = lines.find(({ garbage }, i) => garbage && roles[i] === 'result');
  const kept = lines.find(({ garbage }, i) => !garbage && roles[i] === 'garbage');
  const backwards = lines.map(({ garbage = false }) => garbage).reverse();
  if (hidden && roles.every((role, i) => backwards[i] === (role !== 'result'))) {
    return conflict(backwards, `it hides '${hidden.output}' and seems to be reversed`);
  }
  if (!kept || !roles.some((role) => role !== 'garbage')) return undefined;
  const suggested = roles.map((role, i) => role === 'garbage' || (role === 'neutral' && !!lines[i].garbage));
  const keeps = `keeps line ${kept.name}, labelled '${kept.output}'`;
  if (!hidden) return conflict(suggested, `it ${keeps}`);
  return conflict(suggested, `it hides '${hidden.output}' and ${keeps}`);
}
