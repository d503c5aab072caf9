/** The coverage curves above the round slider. */

/** @import {Run} from './api.js' */
import { byId, colour, control, fill, svg } from './dom.js';

// The slider's thumb travels between these margins, so the curve lines up with it.
const [LEFT, RIGHT, TOP, BOTTOM] = [50, 20, 18, 22];

/**
 * @param {Run} run
 * @param {number} round
 */
export function showTimeline(run, round) {
  const chart = byId('curve');
  const [width, height] = [chart.clientWidth - LEFT - RIGHT, chart.clientHeight - TOP - BOTTOM];
  if (run.failure) {
    const last = run.rounds.at(-1)?.round ?? 1;
    fill(chart, [svg('text', { x: LEFT, y: TOP + height / 2 }, `Round ${round} of ${last}. The run failed, so its coverage was not measured.`)]);
    Object.assign(control('round'), { max: last, value: round });
    return;
  }
  const x = (/** @type {number} */ at) => LEFT + width * (at - 1) / Math.max(run.coverage.length - 1, 1);
  const y = (/** @type {number} */ ratio) => TOP + height * (1 - ratio);
  const path = (/** @type {string} */ measure) => run.coverage.map((ratios, i) => `${i ? 'L' : 'M'}${x(i + 1)} ${y(ratios[measure] ?? 0)}`).join('');
  const share = (/** @type {string} */ measure) => run.coverage[round - 1]?.[measure] ?? 0;
  const percent = (/** @type {string} */ measure) => `${(100 * share(measure)).toFixed(1)}%`;
  const main = run.targets ? 'targets' : 'points';
  fill(chart, [
    svg('path', { d: `${path(main)}V${y(0)}H${LEFT}z`, fill: '#0072b214' }),
    svg('path', { d: path(main), fill: 'none', stroke: colour('active'), 'stroke-width': 1.8 }),
    svg('path', { d: path('area'), fill: 'none', stroke: colour('leader'), 'stroke-width': 1.4, 'stroke-dasharray': '4 3' }),
    ...run.furtherCoverages.map(measure =>
      svg('path', { d: path(measure), fill: 'none', stroke: colour('target'), 'stroke-width': 1.4, 'stroke-dasharray': '1.5 2' })),
    ...[0, 1].map(ratio => svg('text', { x: LEFT - 8, y: y(ratio) + 4, 'text-anchor': 'end' }, `${100 * ratio}%`)),
    svg('line', { x1: x(round), x2: x(round), y1: y(1), y2: y(0) + 6, stroke: colour('ink') }),
    svg('circle', { cx: x(round), cy: y(share(main)), r: 3.5, fill: colour('active') }),
    svg('text', { x: LEFT + width, y: 13, 'text-anchor': 'end' },
      `Round ${round} of ${run.coverage.length} covers `,
      svg('tspan', { fill: colour('active') }, `${percent(main)} of the ${run.targets ? 'targets' : 'primary points'}`), ' and ',
      svg('tspan', { fill: colour('leader') }, `${percent('area')} of the area`),
      run.coverageK > 1 ? `, ${run.coverageK} times each` : '',
      ...run.furtherCoverages.map(measure => svg('tspan', { fill: colour('target') }, `; ${percent(measure)} ${measure}`))),
  ]);
  Object.assign(control('round'), { max: run.coverage.length, value: round });
}
