/** The numbers below `count`, in the classes that `connect` makes by joining pairs. */
export function partition(
  count: number,
  connect: (join: (x: number, y: number) => void) => void,
): number[][] {
  const parents = new Int32Array(count).map((_, x) => x);
  const rootOf = (x: number): number => {
    while (parents[x] !== x) x = parents[x] = parents[parents[x]];
    return x;
  };
  connect((x, y) => (parents[rootOf(x)] = rootOf(y)));
  const classes = new Map<number, number[]>();
  for (let x = 0; x < count; x++) {
    const members = classes.get(rootOf(x));
    if (members) members.push(x);
    else classes.set(rootOf(x), [x]);
  }
  return [...classes.values()];
}
