// Evaluators of BLIF and AIGER that share no code with the writers.

/** The outputs of a BLIF network whose tables come in topological order. */
export function evaluateBlif(network: string, bits: string): string {
  const statements = network.split(/^\./m).map((text) =>
    text
      .trim()
      .split('\n')
      .map((line) => line.split(' ')),
  );
  const namesOf = (keyword: string) => statements.find(([[word]]) => word === keyword)![0].slice(1);
  const values = new Map(namesOf('inputs').map((name, i) => [name, bits[i]]));
  for (const [[keyword, ...names], ...rows] of statements) {
    if (keyword !== 'names') continue;
    const output = names.pop()!;
    if (values.has(output)) throw new Error(`${output} is driven twice`);
    const input = names.map((name) => values.get(name)).join('');
    values.set(output, rows.some((row) => row.slice(0, -1).join('') === input) ? '1' : '0');
  }
  return namesOf('outputs')
    .map((name) => values.get(name))
    .join('');
}

/** The outputs of a combinational AIGER file, binary or text. */
export function evaluateAiger(data: Uint8Array, bits: string): string {
  let at = 0;
  const line = () =>
    Buffer.from(data.subarray(at, (at = data.indexOf(10, at) + 1)))
      .toString()
      .trim()
      .split(' ');
  const delta = (): number => (data[at] < 128 ? data[at++] : data[at++] - 128 + 128 * delta());
  const [kind, ...counts] = line();
  const [, inputs, , outputs, ands] = counts.map(Number);
  const values = [0];
  const valueOf = (literal: number) => values[literal >> 1] ^ (literal & 1);
  for (let i = 0; i < inputs; i++) values[kind === 'aag' ? Number(line()[0]) / 2 : i + 1] = Number(bits[i]);
  const roots = Array.from({ length: outputs }, () => Number(line()[0]));
  for (let i = 0; i < ands; i++) {
    const [output, left, right] = kind === 'aag' ? line().map(Number) : [2 * (inputs + 1 + i)];
    const first = left ?? output - delta();
    values[output / 2] = valueOf(first) & valueOf(right ?? first - delta());
  }
  return roots.map(valueOf).join('');
}
