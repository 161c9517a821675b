import { grouped } from '../../base/wording.js';
import type { Frame, WalkOutline } from '../../draw/interactive/walk.js';
import { button, coalesced, element, revealCurrentGate } from './dom.js';

export interface StepperSource {
  /** Undefined once the worker has gone on to another job. */
  frame(side: number, input: number, position: number, width: number): Promise<Frame | undefined>;
  /** Shows a line in a side's editor. */
  point(side: number, line: number | undefined): void;
}

const LONGEST_PATTERN = 48;

interface Track {
  readonly node: HTMLElement;
  redraw(): void;
  moveTo(position: number): void;
}

function trackOf(
  { side, name, gates, opening }: WalkOutline['sides'][number],
  input: () => number,
  source: StepperSource,
): Track {
  const slider = element('input', {
    type: 'range',
    min: '0',
    max: String(gates),
    ariaLabel: `Gates passed in ${name}`,
  });
  slider.valueAsNumber = opening;
  const count = element('span', { className: 'aside' });
  const caption = element('div', { className: 'caption', ariaLive: 'polite' });
  const picture = element('div', { className: 'scroll' });
  const legend = element('div');
  let [isMoved, width] = [opening < gates, 0];
  const redraw = coalesced(async () => {
    const position = slider.valueAsNumber;
    const frame = await source.frame(side, input(), position, width);
    if (!frame) return;
    count.textContent = `${grouped(position)} of ${grouped(gates)}`;
    [caption.innerHTML, picture.innerHTML, legend.innerHTML] = [frame.caption, frame.picture, frame.legend];
    revealCurrentGate(picture);
    if (isMoved) source.point(side, frame.line);
  });
  const moveTo = (position: number): void => {
    slider.valueAsNumber = position;
    isMoved = true;
    redraw();
  };
  slider.oninput = () => moveTo(slider.valueAsNumber);
  const mover = (sign: string, words: string, target: () => number): HTMLElement =>
    button(sign, () => moveTo(target()), { title: words, ariaLabel: `${words} of ${name}` });
  new ResizeObserver(() => {
    if (picture.clientWidth === width || picture.clientWidth === 0) return;
    width = picture.clientWidth;
    redraw();
  }).observe(picture);
  const controls = element(
    'div',
    { className: 'controls' },
    mover('«', 'Start', () => 0),
    mover('‹', 'Previous gate', () => slider.valueAsNumber - 1),
    mover('›', 'Next gate', () => slider.valueAsNumber + 1),
    mover('»', 'End', () => gates),
    slider,
    count,
  );
  const node = element(
    'div',
    {},
    element('h3', {}, element('bdi', {}, name)),
    controls,
    caption,
    picture,
    legend,
  );
  return { node, redraw, moveTo };
}

/** The section in which a counterexample is followed through each circuit. */
export function stepper({ inputs, sides, landmark }: WalkOutline, source: StepperSource): HTMLElement {
  const labelOf = (pattern: string, k: number): string =>
    `Input ${pattern.length > LONGEST_PATTERN ? k + 1 : pattern}`;
  const choice = element(
    'select',
    { ariaLabel: 'Input to follow' },
    ...inputs.map((pattern, k) => new Option(labelOf(pattern, k))),
  );
  const tracks = sides.map((side) => trackOf(side, () => choice.selectedIndex, source));
  choice.onchange = () => tracks.forEach((track) => track.redraw());
  const jump = (): void => tracks.forEach((track, k) => track.moveTo(sides[k].landmark ?? 0));
  return element(
    'section',
    { id: 'stepper' },
    element(
      'h2',
      { className: 'row' },
      'Gate by gate',
      inputs.length > 1 && choice,
      landmark && button(`Go to ${landmark}`, jump),
    ),
    element('div', { className: 'walks' }, ...tracks.map(({ node }) => node)),
  );
}
