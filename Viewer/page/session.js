/** Holds the position that all panels share, and loads and shows what belongs to it. */

/** @import {Frame, Inspection, Run} from './api.js' */
/** @import {Actions} from './dom.js' */
/** @import {Position} from './position.js' */
import { api } from './api.js';
import { Camera } from './camera.js';
import { byId, control, grouped, milliseconds } from './dom.js';
import { showCauses, showEvents } from './events.js';
import { loadAround } from './foresight.js';
import { showInspector } from './inspector.js';
import { load } from './loading.js';
import { FieldMap, sensorAt } from './map.js';
import { readPosition, stepped, writePosition } from './position.js';
import { RadioTimeline } from './radio.js';
import { showSequence } from './sequence.js';
import { showTimeline } from './timeline.js';

const ZOOM_OF_CLICK = 3;

export class Session {
  /** @type {Frame | null} */
  frame = null;
  /** @type {Inspection | null} */
  #inspection = null;
  /** @type {Promise<void> | null} */
  #loading = null;
  #isStale = false;
  #latestStep = { unit: 'event', way: 1 };

  /** @type {Actions} */
  #actions = {
    goTo: (at, sensor = this.position.sensor) => this.change({ at, sensor }),
    select: sensor => this.change({ sensor }),
    togglePin: id => this.change({ pin: this.position.pin.includes(id) ? this.position.pin.filter(other => other !== id) : [...this.position.pin, id] }),
  };

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.position = readPosition(run);
    const canvas = /** @type {HTMLCanvasElement} */ (byId('map'));
    const onNewView = () => (Math.max(run.sensors, run.targets) > run.sensorsInFrame ? this.change({}) : this.#paint());
    this.camera = new Camera(canvas, run, onNewView, click => this.#onMapClick(click));
    this.map = new FieldMap(canvas, this.camera, run);
    this.radio = new RadioTimeline(this.#actions, span => this.change({ span }));
    new ResizeObserver(onNewView).observe(canvas);
    addEventListener('resize', () => this.change({}));
    for (const panel of ['list', 'chart']) byId(panel).addEventListener('pointerenter', () => this.change({}));
    addEventListener('hashchange', () => this.change(readPosition(run)));
  }

  /** @type {(problem: Error) => void} */
  complain = problem => { byId('notice').textContent = problem.message; };

  /**
   * Changes that come while a load is under way are shown together by the next, so a held key builds no queue.
   * @param {Partial<Position>} changes
   */
  change(changes) {
    // The sink has events, but nothing to inspect.
    const kept = this.run.sink && changes.sensor === 'sink' ? { sensor: this.position.sensor } : {};
    this.position = { ...this.position, ...changes, ...kept };
    this.#isStale = true;
    return this.#loading ??= (async () => {
      while (this.#isStale) {
        this.#isStale = false;
        await this.#show(this.position).catch(this.complain);
      }
      this.#loading = null;
      const shown = this.position;
      loadAround(this.run, shown, this.camera, this.#latestStep, () => this.position !== shown);
    })();
  }

  /**
   * @param {string} unit event, phase or round
   * @param {number} way 1 or −1
   */
  step(unit, way) {
    this.#latestStep = { unit, way };
    return this.change({ at: stepped(this.run, this.position.at, unit, way) });
  }

  /** @param {Position} position */
  async #show(position) {
    const { at, sensor, pin, kind, type, only } = position;
    byId('notice').textContent = '';
    const { frame, events, inspection, lanes, sequence } = await load(this.run, position, this.camera, this.complain);
    const { event } = frame;
    const stretch = this.radio.stretchFor(event, Number(position.span));
    const radioLanes = sequence ? null : await api.radio({ run: this.run.run, at, ...stretch, sensor: inspection ? [sensor, ...pin] : pin });

    [this.frame, this.#inspection] = [frame, inspection];
    document.body.classList.toggle('shows-radio', !sequence);
    this.#paint();
    showTimeline(this.run, event.round);
    showCauses(frame, this.#actions);
    showInspector(inspection, pin.includes(sensor), this.#actions);
    for (const [id, value] of Object.entries({ 'filter-kind': kind, 'filter-type': type, 'filter-sensor': only })) {
      if (document.activeElement !== byId(id)) control(id).value = value;
    }
    byId('position').textContent = `Round ${event.round} · ${event.phase} · ${milliseconds(event.timeNs)} · event ${grouped(at)} of ${grouped(this.run.events)}`;
    showEvents(events, at, sensor, this.#actions);
    if (sequence) showSequence(sequence, lanes, pin, at, this.#actions);
    if (radioLanes) this.radio.show(radioLanes, stretch, event, sensor);
    writePosition(this.run, position);
    document.body.classList.toggle('shows-squares', frame.cells !== null);
    document.body.dataset.at = String(at);
    const isPhaseEnd = stepped(this.run, at - 1, 'phase', 1) === at;
    frameElement?.dispatchEvent(new CustomEvent('shown', { detail: { event, isPhaseEnd, sensor } }));
  }

  /** @param {PointerEvent} click */
  #onMapClick(click) {
    if (this.frame?.cells) {
      this.camera.zoomBy(ZOOM_OF_CLICK, this.camera.fromMiddle(click));
      return;
    }
    const hit = this.frame && sensorAt(this.camera, this.frame, { x: click.offsetX, y: click.offsetY });
    if (hit) (click.shiftKey ? this.#actions.togglePin : this.#actions.select)(hit.id);
  }

  #paint() {
    if (this.frame) this.map.paint(this.frame, this.#inspection, this.position.pin);
  }
}
