/** A function that returns each name it is given, with `_2`, `_3`, … added to one that it gave before. */
export function uniqueNamer(): (wanted: string) => string {
  const copies = new Map<string, number>();
  return (wanted) => {
    let name = wanted;
    let copy = copies.get(wanted) ?? 1;
    while (copies.has(name)) name = `${wanted}_${++copy}`;
    copies.set(name, 1).set(wanted, copy);
    return name;
  };
}
