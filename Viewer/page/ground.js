/** What lies under the sensors: the site with its obstacles and subregions, and its coverage or its squares of counts. */

/** @import {Cells, Frame, Run, Sensor} from './api.js' */
/** @import {Camera} from './camera.js' */
import { colour } from './dom.js';
import { coveredBy } from './overlap.js';
import { Pen } from './pen.js';

const COVERED = '#eaf3fa';
const LEAST_SUBREGION_PIXELS = 24;

/** The colours that a square mixes. The legend in style.css has the same. @type {Record<string, number[]>} */
const TINTS = { active: [0, 114, 178], sleep: [255, 255, 255], deciding: [230, 159, 0], failed: [28, 36, 48], drained: [168, 160, 152], unknown: [247, 249, 251] };

export class Ground {
  #picture = new OffscreenCanvas(1, 1);
  #shown = '';

  /**
   * @param {Camera} camera
   * @param {Run} run
   */
  constructor(camera, run) {
    this.camera = camera;
    this.run = run;
  }

  /**
   * Most steps change none of it, and the disks are the costliest thing to draw.
   * @param {Frame} frame
   * @param {boolean} isDecided Every sensor has its state.
   * @param {HTMLCanvasElement} like Gives the size.
   */
  pictureOf(frame, isDecided, like) {
    const active = frame.cells ? [] : frame.sensors.filter(sensor => sensor.state === 'active');
    const content = JSON.stringify([this.camera.view, like.width, like.height, isDecided, frame.cells, active.map(({ id, range, sight }) => [id, range, sight?.[1]])]);
    if (content !== this.#shown) {
      this.#shown = content;
      this.#picture = new OffscreenCanvas(like.width || 1, like.height || 1);
      const pen = new Pen(/** @type {OffscreenCanvasRenderingContext2D} */ (this.#picture.getContext('2d', { alpha: false })), this.camera);
      this.#draw(pen, box => {
        if (frame.cells) this.#squares(pen, frame.cells);
        else if (isDecided && !this.run.targets) this.#holes(pen, frame, active, box, like);
        for (const sensor of active) pen.shape(pen.sightOf(sensor), '#0072b20f', '#0072b233');
      });
    }
    return this.#picture;
  }

  /** @type {(pen: Pen, inField: (box: Path2D) => void) => void} */
  #draw = (pen, inField) => {
    const [{ context }, { field }] = [pen, this.run];
    const corner = pen.project({ x: 0, y: field.height });
    const [width, height] = [field.width * pen.scale, field.height * pen.scale];
    Object.assign(context, { fillStyle: '#fff' }).fillRect(0, 0, context.canvas.width / devicePixelRatio, context.canvas.height / devicePixelRatio);
    context.save();
    const box = new Path2D();
    box.rect(corner.x, corner.y, width, height);
    const site = this.run.boundary.length > 0 ? pen.pathOf(this.run.boundary.flat()) : box;
    context.clip(site, 'evenodd');
    Object.assign(context, { fillStyle: '#f7f9fb' }).fill(box);
    inField(box);
    context.restore();
    pen.shape(pen.pathOf(this.run.obstacles.flat()), colour('obstacle'), colour('soft'));
    context.setLineDash([5, 4]);
    this.#borders(pen);
    context.setLineDash([]);
    pen.shape(site, null, colour(site === box ? 'asleep' : 'ink'));
  };

  /** Only what is in view, since a dashed line costs its whole length. @param {Pen} pen */
  #borders(pen) {
    const [{ field }, { x, y, width, height }] = [this.run, this.camera.view];
    const [left, right] = [Math.max(0, x - width / 2), Math.min(field.width, x + width / 2)];
    const [bottom, top] = [Math.max(0, y - height / 2), Math.min(field.height, y + height / 2)];
    /** @type {(length: number, cells: number, from: number, to: number) => number[]} */
    const places = (length, cells, from, to) => (length * pen.scale / cells < LEAST_SUBREGION_PIXELS ? []
      : Array.from({ length: cells - 1 }, (_, i) => length * (i + 1) / cells).filter(place => place > from && place < to));
    if (left > right || bottom > top) return;
    for (const at of places(field.width, field.columns, left, right)) pen.line({ x: at, y: bottom }, { x: at, y: top }, colour('asleep'));
    for (const at of places(field.height, field.rows, bottom, top)) pen.line({ x: left, y: at }, { x: right, y: at }, colour('asleep'));
  }

  /** @type {(pen: Pen, frame: Frame, active: Sensor[], box: Path2D, like: HTMLCanvasElement) => void} */
  #holes = (pen, frame, active, box, like) => {
    if (!this.run.isGraded) {
      Object.assign(pen.context, { fillStyle: colour('hole') }).fill(box);
      pen.context.drawImage(coveredBy(active.map(pen.sightOf), this.run.coverageK, like, COVERED), 0, 0, like.clientWidth, like.clientHeight);
    } else if (frame.holes) {
      Object.assign(pen.context, { fillStyle: COVERED }).fill(box);
      Object.assign(pen.context, { fillStyle: colour('hole') }).fill(pen.pathOf(frame.holes.flat()), 'evenodd');
    }
  };

  /** @type {(pen: Pen, cells: Cells) => void} */
  #squares = (pen, { side, states, squares }) => {
    const pixels = side * pen.scale;
    for (const [column = 0, row = 0, ...counts] of squares) {
      const sensors = counts.reduce((sum, count) => sum + count);
      const mixed = [0, 1, 2].map(channel => counts.reduce((sum, count, state) => sum + count * (TINTS[states[state] ?? '']?.[channel] ?? 0), 0) / sensors);
      const corner = pen.project({ x: column * side, y: (row + 1) * side });
      pen.context.fillStyle = `rgb(${mixed.join(' ')})`;
      pen.context.fillRect(Math.floor(corner.x), Math.floor(corner.y), Math.ceil(pixels), Math.ceil(pixels));
    }
  };
}
