/** Loads the places that one step can lead to while the user reads, so that a step only has to draw. */

/** @import {Run} from './api.js' */
/** @import {Camera} from './camera.js' */
/** @import {Position} from './position.js' */
import { load } from './loading.js';
import { stepped } from './position.js';

/** @typedef {{unit: string, way: number}} Step */

/** @type {Step[]} */
const STEPS = ['event', 'phase', 'round'].flatMap(unit => [{ unit, way: 1 }, { unit, way: -1 }]);

/** Whatever fails here fails again, and is shown, if the user takes that step. */
const ignore = () => {};

/**
 * @param {Run} run
 * @param {Position} position
 * @param {Camera} camera
 * @param {Step} latest Comes first, since a step is mostly followed by another like it.
 * @param {() => boolean} hasMoved Ends the loading.
 */
export async function loadAround(run, position, camera, latest, hasMoved) {
  await new Promise(drawn => requestAnimationFrame(() => setTimeout(drawn)));
  const places = new Set([latest, ...STEPS].map(({ unit, way }) => stepped(run, position.at, unit, way)));
  for (const at of places) {
    if (hasMoved()) return;
    await load(run, { ...position, at }, camera, ignore).catch(ignore);
  }
}
