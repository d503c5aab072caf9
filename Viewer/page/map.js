/** Paints the map: its ground, the targets, packets in flight, and sensors. */

/** @import {Frame, Inspection, Point, Run, Sensor} from './api.js' */
/** @import {Camera} from './camera.js' */
import { colour } from './dom.js';
import { Ground } from './ground.js';
import { Pen } from './pen.js';

const PICK_PIXELS = 14;
const MOST_NAMED_TARGETS = 60;

/** @type {(camera: Camera, frame: Frame, pixel: Point) => Sensor | undefined} */
export function sensorAt(camera, frame, pixel) {
  const project = camera.projection();
  const distance = (/** @type {Sensor} */ sensor) => Math.hypot(project(sensor).x - pixel.x, project(sensor).y - pixel.y);
  return frame.sensors.filter(sensor => distance(sensor) < PICK_PIXELS).sort((a, b) => distance(a) - distance(b))[0];
}

export class FieldMap {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Camera} camera
   * @param {Run} run
   */
  constructor(canvas, camera, run) {
    this.canvas = canvas;
    this.camera = camera;
    this.run = run;
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d', { alpha: false }));
    this.pen = new Pen(this.context, camera);
    this.ground = new Ground(camera, run);
  }

  /**
   * @param {Frame} frame
   * @param {Inspection | null} selected
   * @param {string[]} pinned
   */
  paint(frame, selected, pinned) {
    const [width, height] = [Math.round(this.canvas.clientWidth * devicePixelRatio), Math.round(this.canvas.clientHeight * devicePixelRatio)];
    if (width !== this.canvas.width || height !== this.canvas.height) Object.assign(this.canvas, { width, height });
    this.context.resetTransform();
    this.context.drawImage(this.ground.pictureOf(frame, this.#isDecided(frame), this.canvas), 0, 0);
    this.pen = new Pen(this.context, this.camera);
    const find = (/** @type {string | null | undefined} */ id) => frame.sensors.find(sensor => sensor.id === id);

    this.#targets(frame.targets ?? [], this.#isDecided(frame));
    const place = (/** @type {string | null | undefined} */ id) => find(id) ?? (id === 'sink' ? this.run.sink ?? undefined : undefined);
    this.#packets(frame, place(frame.event.sensor), place(frame.event.peer));
    this.#reportPath(selected?.reportPath ?? []);
    const chosen = find(selected?.id);
    if (chosen && selected) this.#explanation(chosen, selected.markedSensors.flatMap(id => find(id) ?? []), selected.markedPoints);

    const spacing = this.camera.scale * Math.sqrt((this.run.field.width * this.run.field.height || 1) / this.run.sensors);
    const radius = Math.min(Math.max(spacing / 8, 2), 5.5);
    const palette = Object.fromEntries(['active', 'asleep', 'deciding', 'line', 'ink', 'leader', 'soft'].map(name => [name, colour(name)]));
    for (const sensor of frame.sensors) {
      const isNamed = spacing > 75 || sensor === chosen || pinned.includes(sensor.id) || sensor.id === frame.event.sensor || (sensor.leads && spacing > 16);
      this.#sensor(sensor, radius, isNamed, palette);
    }
    if (this.run.sink) this.#sink(this.run.sink);
    this.#scaleBar(frame);
  }

  /** @param {Point[]} path */
  #reportPath(path) {
    for (const [hop, to] of path.slice(1).entries()) this.pen.arrow(path[hop] ?? to, to, colour('target'), 2);
  }

  /** @param {Point} at */
  #sink(at) {
    const { x, y } = this.pen.project(at);
    this.pen.circle(at, 8, '#fff', colour('ink'), 2);
    this.pen.circle(at, 3.5, colour('ink'));
    this.pen.label('sink', x + 11, y + 4, colour('ink'));
  }

  /** What is not covered is shown only once every sensor has its state. @param {Frame} frame */
  #isDecided(frame) {
    const round = this.run.rounds.find(each => each.round === frame.event.round);
    const isUnfinished = this.run.failure !== null && round?.last === this.run.events;
    if (this.run.hasPluginSensing) return false;
    return round !== undefined && !isUnfinished && frame.event.number >= round.decisionEnd && frame.sensors.every(sensor => sensor.state !== 'unknown');
  }

  /**
   * @param {NonNullable<Frame['targets']>} targets
   * @param {boolean} isDecided
   */
  #targets(targets, isDecided) {
    const pen = this.context;
    const [covered, missed, soft] = [colour('target'), colour('loss'), colour('soft')];
    for (const target of targets) {
      const { x, y } = this.pen.project(target);
      const isCovered = !this.run.hasPluginSensing && target.seenBy >= target.k;
      const shape = new Path2D(isDecided && !isCovered ? `M${x} ${y - 6}l6 10h-12z` : `M${x - 4} ${y - 4}h8v8h-8z`);
      Object.assign(pen, { fillStyle: isCovered ? covered : isDecided ? missed : '#fff', strokeStyle: soft, lineWidth: 1 });
      pen.fill(shape);
      pen.stroke(shape);
      if (targets.length <= MOST_NAMED_TARGETS) this.pen.label(target.id, x + 7, y + 11, covered);
    }
  }

  /**
   * @param {Frame} frame
   * @param {Point | undefined} subject The sensor of the current event, or the sink.
   * @param {Point | undefined} peer
   */
  #packets(frame, subject, peer) {
    const faint = `${colour('packet')}70`;
    for (const { from, to } of frame.packets) {
      if (to) this.pen.arrow(from, to, faint, 1);
      else [9, 13].forEach(radius => this.pen.circle(from, radius, null, faint));
    }
    const { kind } = frame.event;
    if (!subject) return;
    this.pen.circle(subject, 12, '#ffd54f99');
    if (peer && (kind === 'send' || kind === 'transmit')) this.pen.arrow(subject, peer, colour('packet'), 2.5);
    const isLost = kind === 'loss' || kind === 'miss';
    for (const { sensor } of (isLost && frame.event.detail?.interferers) || []) {
      const interferer = frame.sensors.find(other => other.id === sensor);
      if (interferer) this.pen.arrow(interferer, subject, colour('deciding'), 1.5);
    }
    if (peer && (isLost || kind === 'receive' || kind === 'hear')) {
      this.context.setLineDash(isLost ? [6, 4] : []);
      this.pen.arrow(peer, subject, colour(isLost ? 'loss' : 'packet'), 2.5);
      this.context.setLineDash([]);
    }
  }

  /**
   * @param {Sensor} chosen
   * @param {Sensor[]} coverers
   * @param {Point[]} points
   */
  #explanation(chosen, coverers, points) {
    const ink = colour('ink');
    this.pen.shape(this.pen.sightOf(chosen), null, ink, 1.3);
    for (const other of coverers) this.pen.line(chosen, other, colour('active'), 1.3);
    for (const point of points) this.pen.circle(point, 1.8, ink);
  }

  /**
   * @param {Sensor} sensor
   * @param {number} radius
   * @param {boolean} isNamed
   * @param {Record<string, string>} palette
   */
  #sensor(sensor, radius, isNamed, { active = '', asleep = '', deciding = '', line = '', ink = '', leader = '', soft = '' }) {
    const pen = this.context;
    const { x, y } = this.pen.project(sensor);
    if (sensor.state === 'failed') {
      const arm = radius / this.camera.scale;
      for (const side of [-1, 1]) this.pen.line({ x: sensor.x - arm, y: sensor.y - side * arm }, { x: sensor.x + arm, y: sensor.y + side * arm }, ink, 2);
    } else if (sensor.state === 'sleep') {
      this.pen.circle(sensor, radius * 0.75, '#fff', asleep, 1.4);
    } else {
      this.pen.circle(sensor, radius * (sensor.state === 'active' ? 1 : 0.7), { active, deciding }[sensor.state] ?? line);
    }
    if (sensor.leads) {
      const reach = radius * 2.1;
      pen.strokeStyle = leader;
      pen.lineWidth = 2.2;
      pen.stroke(new Path2D(`M${x - reach} ${y}l${reach} ${-reach}l${reach} ${reach}l${-reach} ${reach}z`));
    }
    if (sensor.batteryJ !== null && radius > 3.5 && sensor.state !== 'drained' && sensor.state !== 'failed') {
      pen.fillStyle = '#00000018';
      pen.fillRect(x - 7, y + radius + 3, 14, 2.5);
      pen.fillStyle = soft;
      pen.fillRect(x - 7, y + radius + 3, 14 * sensor.batteryJ / this.run.fullBatteryJ, 2.5);
    }
    if (isNamed) this.pen.label(sensor.id, x + radius * 2 + 2, y - radius, ink);
  }

  /** @param {Frame} frame */
  #scaleBar(frame) {
    const metres = 10 ** Math.floor(Math.log10(140 / this.camera.scale));
    const bottom = this.canvas.clientHeight - 6;
    this.context.fillStyle = colour('soft');
    this.context.fillRect(12, bottom - 4, metres * this.camera.scale, 2);
    const hint = frame.targets || !this.run.targets ? '' : 'Zoom in to see the targets.';
    const doubt = this.run.hasPluginSensing ? "Ranges are drawn. What the plugin's model covers is not." : '';
    this.pen.label(`${Number(metres.toPrecision(1))} m    ${hint || doubt}`, 18 + metres * this.camera.scale, bottom, colour('soft'));
  }
}
