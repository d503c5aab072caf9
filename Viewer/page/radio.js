/** The radio timeline: a lane for each sensor, on a time axis that follows the current event and can be zoomed and dragged. */

/** @import {RadioLanes, RadioSpan, TraceEvent} from './api.js' */
/** @import {Actions} from './dom.js' */
/** @typedef {{from: number, to: number}} Stretch Nanoseconds of the round. */
import { byId, colour, fill, svg } from './dom.js';

const [ROW, NAMES, LONGEST_ID, DRAG_PIXELS, TICK_PIXELS] = [17, 74, 10, 4, 90];
const [USUAL_SPAN, LEAST_SPAN, MOST_SPAN] = [20e6, 200e3, 1e15];

/** Where in its lane a bar lies, and how high it is; frames fill the lane. @type {Record<string, [number, number]>} */
const SHAPES = { backoff: [0, 2], missed: [13.5, 2.5], computing: [0, 16], off: [7, 2] };

/** Later ones are drawn over earlier ones. */
const LAYERS = ['off', 'computing', 'overhearing', 'receiving', 'spoilt', 'sending', 'backoff', 'idle', 'busy', 'missed', 'dropped'];

export class RadioTimeline {
  /** @type {Stretch} */
  #stretch = { from: 0, to: USUAL_SPAN };
  #followed = 0;
  #round = 0;
  #endNs = 0;

  /**
   * @param {Actions} actions
   * @param {(span: string) => void} onMove
   */
  constructor(actions, onMove) {
    this.onMove = onMove;
    for (const id of ['radio-lanes', 'radio-axis']) this.#connect(byId(id), actions);
    byId('radio-in').addEventListener('click', () => this.#zoom(0.5, 0.5));
    byId('radio-out').addEventListener('click', () => this.#zoom(2, 0.5));
    byId('radio-fit').addEventListener('click', () => this.#move(0, Math.max(this.#endNs * 1.01, LEAST_SPAN)));
  }

  get #span() {
    return this.#stretch.to - this.#stretch.from;
  }

  get #width() {
    return byId('radio-lanes').clientWidth - NAMES;
  }

  /**
   * It stays where the user has put it, until another event is current and lies outside it.
   * @param {TraceEvent} event
   * @param {number} statedSpan Zero or no number for the usual one.
   * @returns {Stretch}
   */
  stretchFor(event, statedSpan) {
    const span = Math.min(Math.max(statedSpan || USUAL_SPAN, LEAST_SPAN), MOST_SPAN);
    const isOutside = event.round !== this.#round || event.timeNs < this.#stretch.from || event.timeNs > this.#stretch.from + span;
    const from = event.number !== this.#followed && isOutside ? Math.max(0, event.timeNs - 0.6 * span) : this.#stretch.from;
    [this.#followed, this.#round] = [event.number, event.round];
    return this.#stretch = { from, to: from + span };
  }

  /**
   * @param {RadioLanes} answer
   * @param {Stretch} stretch That it was asked for.
   * @param {TraceEvent} current
   * @param {string} selected
   */
  show({ endNs, lanes }, stretch, current, selected) {
    this.#endNs = endNs;
    const width = this.#width;
    const x = (/** @type {number} */ time) => NAMES + Math.min(Math.max(width * (time - stretch.from) / (stretch.to - stretch.from), -10), width + 10);
    const ticks = ticksOf(stretch, width);
    const height = ROW * lanes.length;

    byId('radio-lanes').setAttribute('height', String(height));
    fill(byId('radio-lanes'), [
      ...lanes.map((_, row) => row % 2 === 1 && svg('rect', { class: 'stripe', y: ROW * row, width: '100%', height: ROW })),
      ...ticks.map(({ time }) => svg('line', { x1: x(time), x2: x(time), y2: height, stroke: colour('line') })),
      ...lanes.map(({ spans, cutAt }, row) => svg('g', { transform: `translate(0 ${ROW * row})` },
        ...spans.toSorted((a, b) => LAYERS.indexOf(a.activity) - LAYERS.indexOf(b.activity)).flatMap(span => bar(span, x, current.number, lanes[row]?.id ?? '')),
        cutAt !== null && svg('text', { x: x(cutAt) + 4, y: 12 }, '… zoom in for the rest'))),
      svg('line', { x1: x(current.timeNs), x2: x(current.timeNs), y2: height, stroke: colour('ink'), 'stroke-dasharray': '3 2', 'pointer-events': 'none' }),
      svg('rect', { class: 'margin', width: NAMES, height }),
      ...lanes.map(({ id }, row) => svg('text', { x: NAMES - 8, y: ROW * row + 12, 'text-anchor': 'end', class: id === selected ? 'selected' : '', 'data-sensor': id },
        svg('title', {}, id), id.length > LONGEST_ID ? `…${id.slice(1 - LONGEST_ID)}` : id)),
    ]);
    fill(byId('radio-axis'), ticks.map(({ time, label }) => svg('text', { x: x(time), y: 14, 'text-anchor': 'middle' }, label)));
  }

  /** @type {(chart: HTMLElement, actions: Actions) => void} */
  #connect = (chart, actions) => {
    let dragged = 0;
    /** @type {Element | null} */
    let pressed = null;
    chart.addEventListener('pointerdown', down => {
      [dragged, pressed] = [0, /** @type {Element} */ (down.target)];
      chart.setPointerCapture(down.pointerId);
    });
    chart.addEventListener('pointermove', move => {
      if (!chart.hasPointerCapture(move.pointerId)) return;
      dragged += Math.abs(move.movementX);
      this.#move(this.#stretch.from - this.#span * move.movementX / this.#width, this.#span);
    });
    chart.addEventListener('pointerup', () => {
      const [event, sensor] = ['data-event', 'data-sensor'].map(name => (dragged < DRAG_PIXELS ? pressed?.getAttribute(name) : null));
      if (event) actions.goTo(Number(event), pressed?.hasAttribute('data-lost') ? sensor ?? undefined : undefined);
      else if (sensor) actions.select(sensor);
    });

    // Over the lanes the plain wheel scrolls through the sensors.
    chart.addEventListener('wheel', wheel => {
      if (chart.id === 'radio-lanes' && !wheel.ctrlKey && !wheel.metaKey) return;
      wheel.preventDefault();
      this.#zoom(Math.exp(wheel.deltaY / 300), (wheel.clientX - chart.getBoundingClientRect().left - NAMES) / this.#width);
    }, { passive: false });
  };

  /**
   * @param {number} factor
   * @param {number} anchor The share of the width that stays in place.
   */
  #zoom(factor, anchor) {
    const span = Math.min(Math.max(this.#span * factor, LEAST_SPAN), MOST_SPAN);
    this.#move(this.#stretch.from + (this.#span - span) * anchor, span);
  }

  /**
   * @param {number} from
   * @param {number} span
   */
  #move(from, span) {
    this.#stretch = { from: Math.max(0, from), to: Math.max(0, from) + span };
    this.onMove(String(Math.round(span)));
  }
}

/** @type {(span: RadioSpan, x: (time: number) => number, current: number, sensor: string) => SVGElement[]} */
function bar({ activity, from, to, event, label, text }, x, current, sensor) {
  const [y, height] = SHAPES[activity] ?? [2.5, 10.5];
  const width = Math.max(x(to) - x(from), activity === 'dropped' ? 3 : 1);
  const isLost = activity === 'spoilt' || activity === 'missed';
  const letters = ['sending', 'receiving', 'spoilt'].includes(activity) ? Math.floor((width - 4) / 6) : 0;
  const attributes = { class: `${activity}${event === current ? ' current' : ''}`, x: x(from), y, width, height, 'data-event': event, 'data-sensor': sensor };
  return [
    svg('rect', isLost ? { ...attributes, 'data-lost': '' } : attributes, svg('title', {}, `#${event}: ${sensor} ${text}`)),
    ...(letters >= 3 ? [svg('text', { class: 'on-span', x: x(from) + 3, y: 11 }, label.length > letters ? `${label.slice(0, letters - 1)}…` : label)] : []),
  ];
}

/** @type {(stretch: Stretch, width: number) => {time: number, label: string}[]} */
function ticksOf({ from, to }, width) {
  const least = (to - from) * TICK_PIXELS / Math.max(width, TICK_PIXELS);
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find(factor => factor * decade >= least) ?? 10);
  const [unit, name] = step >= 1e8 ? [1e9, 's'] : [1e6, 'ms'];
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step)
    .map(time => ({ time, label: `${(time / unit).toLocaleString('en')} ${name}` }));
}
