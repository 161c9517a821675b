// Assignability will not do here: the compiler lets a method narrow its argument, and an optional member go.
import type { Alternative, Shape, Signature, Type, TypeGraph } from './type-graph.js';

/** Whether a value goes into the package, comes out of it, or its type is only named. */
type Flow = 'in' | 'out' | 'named';

const WIDER: Record<string, string[]> = {
  Array: ['ReadonlyArray', 'Iterable', 'ArrayLike'],
  ReadonlyArray: ['Iterable', 'ArrayLike'],
  Tuple: ['ReadonlyTuple'],
};

/** Only their managers make these, and refuse any other object, so a new method asks nothing of a program. */
const HANDLES = ['#Bdd', '#Qmdd', '#Pidd'];

const isText = (type: Alternative) => typeof type === 'string' && type.startsWith('"');
const label = (type: Alternative) =>
  typeof type === 'string' ? type : 'builtIn' in type ? type.builtIn : '{…}';

function isWithin(narrow: Alternative, wide: Alternative) {
  if (narrow === wide || wide === 'unknown') return true;
  return wide === 'string' ? isText(narrow) : wide === 'number' && /^-?\d[\d.]*$/.test(label(narrow));
}

/** What a program written against `old` could trip over in `now`. A new name among names, such as an engine, is an addition. */
export function typeBreaks(old: TypeGraph, now: TypeGraph): string[] {
  const known = new Map<string, string[]>();

  function ofTypes(was: Type, is: Type, flow: Flow): string[] {
    const closest = (tries: string[][], otherwise: string) =>
      tries.length === 0
        ? [otherwise]
        : tries.reduce((best, next) => (next.length < best.length ? next : best));
    const tried = (a: Alternative, b: Alternative) => {
      const found = ofAlternatives(a, b, flow);
      return found ? [found] : [];
    };
    if (flow !== 'out') {
      return was.flatMap((a) =>
        closest(
          is.flatMap((b) => tried(a, b)),
          `: no longer allows ${label(a)}`,
        ),
      );
    }
    if (was[0] === 'void') return [];
    return is
      .filter((b) => !(isText(b) && was.some((a) => isText(a) && is.includes(a))))
      .flatMap((b) =>
        closest(
          was.flatMap((a) => tried(a, b)),
          `: may now be ${label(b)}`,
        ),
      );
  }

  /** Undefined for types of different kinds. */
  function ofAlternatives(was: Alternative, is: Alternative, flow: Flow): string[] | undefined {
    const [a, b] = [old.shapes[was as string] ?? was, now.shapes[is as string] ?? is] as Alternative[];
    const [from, to] = flow === 'out' ? [b, a] : [a, b];
    if (typeof a === 'string' || typeof b === 'string') return isWithin(from, to) ? [] : undefined;
    if ('builtIn' in a || 'builtIn' in b) {
      if (!('builtIn' in a && 'builtIn' in b)) return undefined;
      if (label(from) !== label(to) && !WIDER[label(from)]?.includes(label(to))) return undefined;
      const count = label(a) === label(b) ? a.of.length : Math.min(a.of.length, b.of.length);
      return a.of.slice(0, count).flatMap((type, i) => ofTypes(type, b.of[i] ?? ['never'], flow));
    }
    if (typeof was !== 'string' || typeof is !== 'string') return ofShapes(a, b, flow);
    const key = `${was} ${is} ${flow}`;
    // A type that contains itself is taken to fit while it is being compared.
    if (!known.has(key)) known.set(key, []).set(key, ofShapes(a, b, HANDLES.includes(was) ? 'out' : flow));
    return known.get(key);
  }

  function ofShapes(was: Shape, is: Shape, given: Flow): string[] {
    const flow = was.instance ? 'out' : given;
    const changed = Object.entries(was.members).flatMap(([name, type]) =>
      (Object.hasOwn(is.members, name) ? ofTypes(type, is.members[name], flow) : [': is gone']).map(
        (found) => `.${name}${found}`,
      ),
    );
    if (flow === 'named') return changed;
    const demanded = Object.entries(is.members)
      .filter(
        ([name, type]) => flow === 'in' && !Object.hasOwn(was.members, name) && !type.includes('undefined'),
      )
      .map(([name]) => `.${name}: is now required`);
    const called = (['calls', 'constructs'] as const).flatMap((kind) =>
      (was[kind] ?? []).flatMap((signature) => {
        const tries = (is[kind] ?? []).map((other) => ofSignatures(signature, other, flow));
        return tries.find((found) => found.length === 0) ?? tries[0] ?? [': can no longer be called'];
      }),
    );
    return [...changed, ...demanded, ...called];
  }

  function ofSignatures(was: Signature, is: Signature, flow: Flow): string[] {
    const back = flow === 'out' ? 'in' : 'out';
    return [
      ...(flow === 'out' && is.required > was.required ? [': needs more arguments'] : []),
      ...was.takes.flatMap((type, i) =>
        (is.takes[i] ? ofTypes(type, is.takes[i], back) : [': is gone']).map(
          (found) => `(argument ${i + 1})${found}`,
        ),
      ),
      ...ofTypes(was.gives, is.gives, flow).map((found) => `()${found}`),
    ];
  }

  return Object.entries(old.entries).flatMap(([entry, exports]) =>
    Object.entries(exports).flatMap(([name, was]) => {
      const is = now.entries[entry]?.[name];
      const found = is ? ofTypes(was, is, name.startsWith('value') ? 'out' : 'named') : [': is gone'];
      return [...new Set(found)].map((text) => `${entry}: ${name}${text}`);
    }),
  );
}
