// Reads drawings back, as a person would, with none of the code that made them.

/** A label that would act as markup, as an escape or on a terminal, and what must be seen of it. */
export const HOSTILE = '<i>&lt;"\'\\N\x1b\u202e線\\';
export const HOSTILE_SEEN = '<i>&lt;"\'\\N\ufffd\ufffd線\\';

export function unescaped(source: string) {
  const named: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"' };
  return source.replace(/&(#?)(\w+);/g, (_, hash, name) =>
    hash ? String.fromCodePoint(Number(name)) : named[name],
  );
}

/** The content of each `text` element. */
export const textsOf = (svg: string) =>
  [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => unescaped(text));

/** For each picture of a circuit on a wide screen: its gates, by their marks and tooltips. */
export function figuresOf(page: string) {
  const pictures = [...page.matchAll(/<div class="scroll( wide)?"><svg class="revdd-circuit".*?<\/svg>/gs)];
  return pictures.map(([svg]) => ({
    svg,
    gates: [...svg.matchAll(/<g class="gate ?(\w*)"><title>(?:gate (\d+)[^:<]*|new gate): ([^<(]*)/g)].map(
      ([, mark, index, text]) => ({ mark, index: Number(index), text: unescaped(text).trim() }),
    ),
  }));
}

/** The cells of each row of each table, as text. */
export function rowsOf(page: string) {
  return [...page.matchAll(/<tr.*?<\/tr>/g)].map(([row]) =>
    [...row.matchAll(/<t[dh].*?<\/t[dh]>/g)].map(([cell]) => unescaped(cell.replace(/<[^>]*>/g, ''))),
  );
}

export const verdictOf = (page: string) => /<h1>(.*)<\/h1>/.exec(page)![1];

export interface DotNode {
  label: string;
  edges: { to: DotNode; attributes: string; label: string }[];
}

/** The nodes of a DOT file that no edge enters. */
export function dotRoots(dot: string) {
  const labelIn = (attributes: string) =>
    /label=(?:"(.*?)"|<.*?<td[^>]*>(.*?)<)/.exec(attributes)?.slice(1).join('').trim() ?? '';
  const nodes = new Map<string, DotNode>();
  const entered = new Set<string>();
  for (const [, from, to, attributes] of dot.matchAll(/^ {2}(n\d+)(?: -> (n\d+))?(.*);$/gm)) {
    if (!to) nodes.set(from, { label: labelIn(attributes), edges: [] });
    else nodes.get(from)!.edges.push({ to: nodes.get(to)!, attributes, label: labelIn(attributes) });
    entered.add(to);
  }
  return [...nodes].filter(([name]) => !entered.has(name)).map(([, node]) => node);
}
