function editDistance(x: string, y: string): number {
  let row = Array.from({ length: y.length + 1 }, (_, k) => k);
  for (let i = 0; i < x.length; i++) {
    const next = [i + 1];
    for (let k = 0; k < y.length; k++)
      next.push(Math.min(next[k] + 1, row[k + 1] + 1, row[k] + Number(x[i] !== y[k])));
    row = next;
  }
  return row[y.length];
}

/** Longer names are compared by their start. */
const COMPARED = 40;

/** The few names that a slip of the hand could have turned into `wanted`, if there are any. */
export function nearestNames(wanted: string, names: Iterable<string>, most = 3): string[] {
  const plain = (name: string): string => name.slice(0, COMPARED).toLowerCase();
  let [nearest, bound]: [string[], number] = [[], Math.min(2, wanted.length >> 1)];
  for (const name of names) {
    const distance = editDistance(plain(wanted), plain(name));
    if (distance < bound) [nearest, bound] = [[], distance];
    if (distance === bound && nearest.length < most) nearest.push(name);
  }
  return nearest;
}
