// The recursions that take variables out of a function. A set of variables, or of values for them, is
// passed as a cube: the conjunction of their literals, which is one edge and so can be a cache key.
import { MISS } from '../dd/computed-table.js';
import { type BddCore, EXISTS, FALSE, INTERSECTS, RESTRICT, TRUE } from './core.js';

type Recursion = (core: BddCore, f: number, g: number, room: number) => number;

export function exists(core: BddCore, f: number, variables: number, room: number): number {
  if (f <= TRUE) return f;
  const level = core.level(f);
  const cube = cubeFrom(core, variables, level);
  if (cube === TRUE) return f;
  const known = core.cache.lookup(f, cube, EXISTS);
  if (known !== MISS) return known;
  if (room === 0) return deep(core, exists, EXISTS, f, cube);
  core.store.tick();

  const quantified = core.level(cube) === level;
  const low = exists(core, core.low(f), cube, room - 1);
  if (quantified && low === TRUE) return core.cache.store(f, cube, EXISTS, TRUE);
  const high = exists(core, core.high(f), cube, room - 1);
  const result = quantified ? core.or(low, high, room - 1) : core.node(level, low, high);
  return core.cache.store(f, cube, EXISTS, result);
}

export function andExists(core: BddCore, a: number, b: number, variables: number, room: number): number {
  const f = a < b ? a : b;
  const g = a < b ? b : a;
  if (f === FALSE || f === (g ^ 1)) return FALSE;
  if (f === TRUE || f === g) return exists(core, g, variables, room);
  const level = Math.min(core.level(f), core.level(g));
  const cube = cubeFrom(core, variables, level);
  if (cube === TRUE) return core.and(f, g, room);
  const known = core.cache.lookup(~f, g, cube);
  if (known !== MISS) return known;
  if (room === 0) return deepAndExists(core, f, g, cube);
  core.store.tick();

  const quantified = core.level(cube) === level;
  const low = andExists(core, core.lowAt(f, level), core.lowAt(g, level), cube, room - 1);
  if (quantified && low === TRUE) return core.cache.store(~f, g, cube, TRUE);
  const high = andExists(core, core.highAt(f, level), core.highAt(g, level), cube, room - 1);
  const result = quantified ? core.or(low, high, room - 1) : core.node(level, low, high);
  return core.cache.store(~f, g, cube, result);
}

export function restrict(core: BddCore, f: number, values: number, room: number): number {
  if (f <= TRUE) return f;
  if (f & 1) return restrict(core, f ^ 1, values, room) ^ 1;
  const level = core.level(f);
  const cube = cubeFrom(core, values, level);
  if (cube === TRUE) return f;
  const known = core.cache.lookup(f, cube, RESTRICT);
  if (known !== MISS) return known;
  if (room === 0) return deep(core, restrict, RESTRICT, f, cube);
  core.store.tick();

  if (core.level(cube) === level) {
    const branch = core.low(cube) === FALSE ? core.high(f) : core.low(f);
    return core.cache.store(f, cube, RESTRICT, restrict(core, branch, cube, room - 1));
  }
  const low = restrict(core, core.low(f), cube, room - 1);
  const high = restrict(core, core.high(f), cube, room - 1);
  return core.cache.store(f, cube, RESTRICT, core.node(level, low, high));
}

/** The conjunction with every variable quantified: TRUE or FALSE, and no node is made. */
export function intersects(core: BddCore, a: number, b: number, room: number): number {
  const f = a < b ? a : b;
  const g = a < b ? b : a;
  if (f === FALSE || f === (g ^ 1)) return FALSE;
  if (f === TRUE || f === g || f & g & 1) return TRUE;
  const known = core.cache.lookup(f, g, INTERSECTS);
  if (known !== MISS) return known;
  if (room === 0) return deep(core, intersects, INTERSECTS, f, g);
  core.store.tick();

  const level = Math.min(core.level(f), core.level(g));
  const result =
    intersects(core, core.lowAt(f, level), core.lowAt(g, level), room - 1) ||
    intersects(core, core.highAt(f, level), core.highAt(g, level), room - 1);
  return core.cache.store(f, g, INTERSECTS, result);
}

/** The part of `cube` from `level` down. One child of each of its nodes is FALSE, which is 0. */
function cubeFrom(core: BddCore, cube: number, level: number): number {
  let rest = cube;
  while (core.level(rest) < level) rest = core.low(rest) | core.high(rest);
  return rest;
}

function deep(core: BddCore, recursion: Recursion, tag: number, f: number, g: number): number {
  return core.guard.descend(`${f} ${g} ${tag}`, (room) => recursion(core, f, g, room));
}

function deepAndExists(core: BddCore, f: number, g: number, cube: number): number {
  return core.guard.descend(`${~f} ${g} ${cube}`, (room) => andExists(core, f, g, cube, room));
}
