import type { ManifestRow } from './manifest.js';
import { describeResult, spellOut, type RowResult } from './outcome.js';

const NOT_RUN = 'the run ended before this row did';

/** XML 1.0 cannot hold most control characters even as references, so they are spelt out, as `\u001b`. */
function escape(text: string): string {
  return text
    .replace(/[^\P{Cc}\t\n\r]|[\p{Cs}\ufffe\uffff]/gu, spellOut)
    .replace(/[&<>"\t\n\r]/g, (c) => `&#${c.charCodeAt(0)};`);
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escape(String(value))}"`)
    .join('');
}

function element(tag: string, values: Record<string, string>, lines: readonly string[]): string {
  return `      <${tag}${attributes(values)}>${lines.map(escape).join('\n')}</${tag}>`;
}

/** A row that is undecided or unfinished is an error, not skipped: CI must not go green on it. */
function details(result: RowResult | undefined): string[] {
  if (!result) return [element('error', { type: 'unfinished', message: NOT_RUN }, [])];
  const { status, warnings } = result;
  const lines = describeResult(result);
  return [
    ...(status === 'passed'
      ? []
      : [element(status === 'failed' ? 'failure' : 'error', { type: status, message: lines[0] }, lines)]),
    ...(warnings.length > 0 ? [element('system-err', {}, warnings)] : []),
  ];
}

/** One test suite with a case for each row. `results` is by the rows' indexes. */
export function formatJunit(
  suite: string,
  rows: readonly ManifestRow[],
  results: ReadonlyMap<number, RowResult>,
): string {
  const names = new Set<string>();
  const cases = rows.flatMap(({ index, name, line }) => {
    const result = results.get(index);
    // CI servers merge cases of one name.
    const unique = names.has(name) ? `${name} (line ${line})` : name;
    names.add(name);
    const opening = `    <testcase${attributes({ name: unique, classname: suite, time: (result?.seconds ?? 0).toFixed(3) })}`;
    const inner = details(result);
    return inner.length === 0 ? [`${opening}/>`] : [`${opening}>`, ...inner, '    </testcase>'];
  });
  const finished = [...results.values()];
  const [passed, failures] = ['passed', 'failed'].map(
    (kind) => finished.filter(({ status }) => status === kind).length,
  );
  const totals = attributes({
    name: suite,
    tests: rows.length,
    failures,
    errors: rows.length - passed - failures,
    time: finished.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3),
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${totals}>`,
    `  <testsuite${totals}>`,
    ...cases,
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}
