import type { Circuit } from '../../circuit/circuit.js';
import { grouped } from '../../base/wording.js';
import { sceneOf, type Item, type Scene } from '../circuit/scene.js';
import { scenePicture, type Overlay } from '../circuit/svg.js';
import { sizeOf } from '../labels.js';
import { markup, type Content, type Markup } from '../markup.js';
import { excerptOf, type Focus } from './excerpt.js';
import { aside, legend, responsive } from './page.js';
import { VALUE_NAMES, type LineValues } from './trace.js';

/** A scene wrapped to `room` pixels, for a page with the reports' style. */
export function inlineSvg(circuit: Circuit, scene: Scene, room: number, overlay?: Overlay): Markup {
  const { width, height, body } = scenePicture(scene, room, overlay);
  return markup`<svg class="revdd-circuit" width="${width}" height="${height}" role="img" aria-label="${sizeOf(circuit)}">\n${body}</svg>`;
}

/** A scene of a circuit as a picture for a page. */
export function inline(circuit: Circuit, scene: Scene, overlay?: Overlay): Content {
  const picture = responsive((room) => inlineSvg(circuit, scene, room, overlay));
  const elides = scene.columns.some(({ strokes }) => strokes.flat().some(({ shape }) => shape === 'elided'));
  return [
    picture,
    elides && aside("A ringed number counts a gate's controls and targets on lines that are left out."),
  ];
}

/** The part of a circuit that matters, as a picture for a page. */
export function figure(circuit: Circuit, focus: Focus): Content {
  const { items, shown } = excerptOf(circuit, focus);
  return inline(circuit, sceneOf(circuit.lines, items, { shown, numbers: true }));
}

/** The part of a circuit that matters, with a trace's values after its first `passed` gates. */
export function tracedScene(
  circuit: Circuit,
  focus: Focus,
  trace: LineValues,
  wrong: readonly number[],
  passed = circuit.gates.length,
): { readonly scene: Scene; readonly overlay: Overlay } {
  const { items, shown } = excerptOf(circuit, { ...focus, lines: wrong });
  const lines = shown ? [...shown] : [...circuit.lines.keys()];
  const stateBefore = trace.cursor();
  const snapshots: Map<number, string>[] = [];
  let position = 0;
  const snapshot = (): Uint8Array | undefined => {
    const state = position <= passed ? stateBefore(position) : undefined;
    snapshots.push(new Map(state && lines.map((line) => [line, VALUE_NAMES[state[line]]])));
    return state;
  };
  const marked = items.map((item): Item => {
    const state = snapshot();
    position += 'skipped' in item ? item.skipped : 1;
    if ('skipped' in item || item.mark || position > passed) return item;
    const isIdle = item.gate.controls.some(
      ({ line, positive }) => VALUE_NAMES[state?.[line] ?? -1] === (positive ? '0' : '1'),
    );
    return isIdle ? { ...item, mark: 'idle', note: 'does not fire' } : item;
  });
  snapshot();
  const scene = sceneOf(circuit.lines, marked, { shown, numbers: true });
  const values = snapshots.map((byLine) => scene.rows.map(({ line = -1 }) => byLine.get(line) ?? ''));
  return { scene, overlay: { values, wrong: new Set(passed < circuit.gates.length ? [] : wrong) } };
}

/** A {@link figure} with a trace's values on its wires, and the `wrong` outputs marked. */
export function tracedFigure(
  circuit: Circuit,
  focus: Focus,
  trace: LineValues,
  wrong: readonly number[] = [],
): Content {
  const { scene, overlay } = tracedScene(circuit, focus, trace, wrong);
  return [
    inline(circuit, scene, overlay),
    trace.length < circuit.gates.length &&
      aside(
        `The values end before gate ${grouped(trace.length)}: the state takes too long to follow from there.`,
      ),
  ];
}

/** Explains the colours and values of a trace. `suspect` says what a marked gate is, if any is marked. */
export function traceLegend(trace: LineValues, suspect: string | false): Content {
  const occurs = (...names: string[]): boolean => names.some((name) => trace.has(name));
  const between = [
    occurs('V0', 'V1') && 'V0, V1: V applied to 0, 1',
    occurs('+', '−') && '+, −: H applied to 0, 1',
    occurs('ψ') && 'ψ: a superposition',
    occurs('∗') && '∗: entangled',
  ].filter(Boolean);
  return legend({
    zero: '0',
    one: '1',
    between: between.length > 0 && between.join('; '),
    idle: 'does not fire',
    suspect,
  });
}
