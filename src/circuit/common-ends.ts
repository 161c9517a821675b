/** Whether item i of one list is like item j of another. */
type Same = (i: number, j: number) => boolean;

/** How many items two lists of these lengths both start with. */
export function commonPrefix(a: number, b: number, same: Same): number {
  let length = 0;
  while (length < a && length < b && same(length, length)) length++;
  return length;
}

/** How many they both end with, leaving the first `kept` of each alone. */
export function commonSuffix(a: number, b: number, same: Same, kept: number): number {
  return commonPrefix(a - kept, b - kept, (back) => same(a - 1 - back, b - 1 - back));
}
