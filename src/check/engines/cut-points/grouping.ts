/** Items sorted into groups: group g has `items[start[g]]` up to `items[start[g + 1]]`, in rising order. */
export interface Grouping {
  readonly start: Int32Array;
  readonly items: Int32Array;
}

/** Groups the indexes of `keys` by their key, which is below `groups`. */
export function groupBy(keys: Int32Array, groups: number): Grouping {
  const start = new Int32Array(groups + 1);
  for (let i = 0; i < keys.length; i++) start[keys[i] + 1]++;
  for (let group = 0; group < groups; group++) start[group + 1] += start[group];
  const next = start.slice();
  const items = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) items[next[keys[i]]++] = i;
  return { start, items };
}

export function membersOf({ start, items }: Grouping, group: number): Int32Array {
  return items.subarray(start[group], start[group + 1]);
}
