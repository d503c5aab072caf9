/** Draws on a canvas at places in the field, with sizes in pixels. */

/** @import {Point, Sensor} from './api.js' */
/** @import {Camera} from './camera.js' */

export class Pen {
  /**
   * @param {CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D} context
   * @param {Camera} camera As it is now.
   */
  constructor(context, camera) {
    this.context = context;
    this.project = camera.projection();
    this.scale = camera.scale;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.font = '11px system-ui, sans-serif';
  }

  /** @type {(text: string, x: number, y: number, fill: string) => void} At a pixel. */
  label = (text, x, y, fill) => {
    Object.assign(this.context, { strokeStyle: '#ffffffd0', lineWidth: 3, fillStyle: fill });
    this.context.strokeText(text, x, y);
    this.context.fillText(text, x, y);
  };

  /** @type {(at: Point, pixels: number, fill: string | null, stroke?: string, width?: number) => void} */
  circle = (at, pixels, fill, stroke, width = 1) => {
    const { x, y } = this.project(at);
    this.context.beginPath();
    this.context.arc(x, y, pixels, 0, 2 * Math.PI);
    if (fill) Object.assign(this.context, { fillStyle: fill }).fill();
    if (stroke) Object.assign(this.context, { strokeStyle: stroke, lineWidth: width }).stroke();
  };

  /** @type {(rings: Point[][]) => Path2D} To be filled by the rule "evenodd". */
  pathOf = rings => {
    const path = new Path2D();
    for (const ring of rings) {
      for (const [place, { x, y }] of ring.map(this.project).entries()) path[place === 0 ? 'moveTo' : 'lineTo'](x, y);
      path.closePath();
    }
    return path;
  };

  /** @type {(sensor: Sensor) => Path2D} What the sensor sees. */
  sightOf = sensor => {
    if (sensor.sight) return this.pathOf([sensor.sight]);
    const { x, y } = this.project(sensor);
    const disk = new Path2D();
    disk.arc(x, y, sensor.range * this.scale, 0, 2 * Math.PI);
    return disk;
  };

  /** @type {(path: Path2D, fill: string | null, stroke: string, width?: number) => void} */
  shape = (path, fill, stroke, width = 1) => {
    if (fill) Object.assign(this.context, { fillStyle: fill }).fill(path, 'evenodd');
    Object.assign(this.context, { strokeStyle: stroke, lineWidth: width, lineJoin: 'round' }).stroke(path);
  };

  /** @type {(from: Point, to: Point, stroke: string, width?: number) => void} */
  line = (from, to, stroke, width = 1) => {
    const [a, b] = [this.project(from), this.project(to)];
    Object.assign(this.context, { strokeStyle: stroke, lineWidth: width }).stroke(new Path2D(`M${a.x} ${a.y}L${b.x} ${b.y}`));
  };

  /** @type {(from: Point, to: Point, stroke: string, width: number) => void} */
  arrow = (from, to, stroke, width) => {
    const angle = Math.atan2(to.y - from.y, to.x - from.x);
    /** @type {(point: Point, pixels: number, turn: number) => Point} */
    const behind = (point, pixels, turn) => ({ x: point.x - Math.cos(angle + turn) * pixels / this.scale, y: point.y - Math.sin(angle + turn) * pixels / this.scale });
    const tip = behind(to, 6, 0);
    for (const start of [from, behind(tip, 5 + 2 * width, 0.45), behind(tip, 5 + 2 * width, -0.45)]) this.line(start, tip, stroke, width);
  };
}
