/** The selected sensor at the current moment: why it is what it is, its ledger, and its table of peers. */

/** @import {Inspection, Ledger, OwnValues, Peer} from './api.js' */
/** @import {Actions, Child} from './dom.js' */
import { byId, fill, html, link } from './dom.js';
import { explanation } from './events.js';

const MOST_PEERS = 300;

let shown = '';

/**
 * @param {Inspection | null} sensor
 * @param {boolean} isPinned
 * @param {Actions} actions
 */
export function showInspector(sensor, isPinned, actions) {
  // Most steps change nothing for this sensor.
  const content = JSON.stringify([sensor, isPinned]);
  if (content === shown) return;
  shown = content;
  if (!sensor) {
    fill(byId('inspector'), [html('p', { class: 'soft' }, 'Click a sensor on the map.')]);
    return;
  }
  const state = sensor.isUnneeded ? 'not needed' : sensor.state === 'sleep' ? 'asleep' : sensor.state;
  const sensorLink = (/** @type {string} */ id) => link(id, () => actions.select(id));
  fill(byId('inspector'), [
    html('h3', {}, html('span', { id: 'inspected' }, `Sensor ${sensor.id}`), html('span', { class: `badge ${sensor.state}` }, state),
      html('button', { click: () => actions.togglePin(sensor.id), title: 'Also Shift-click on the map' }, isPinned ? 'Unpin' : 'Pin to chart')),
    html('p', { class: 'soft' }, `At (${sensor.position.x.toFixed(2)}, ${sensor.position.y.toFixed(2)}) in subregion ${sensor.subregion}, range ${Number(sensor.range.toFixed(2))} m`,
      ...(sensor.election?.peer ? [', elected ', sensor.election.peer === sensor.id ? 'itself' : sensorLink(sensor.election.peer)] : [])),
    sensor.ownMetrics.length > 0 && ownMetricsTable(sensor.ownMetrics, actions),
    ...sensor.why.map(why => explanation(why, actions)),
    sensor.ledger && html('h4', {}, 'Ledger, in joules'),
    sensor.ledger && ledgerTable(sensor, sensor.ledger),
    html('h4', {}, `Peer table: ${sensor.peers.length} heard${sensor.missed.length ? `, ${sensor.missed.length} missed` : ''}`),
    sensor.missed.length > 0 && html('p', {}, 'Missed: ', ...sensor.missed.flatMap(({ id, event }, i) => [i ? ', ' : '', link(id, () => actions.goTo(event))])),
    sensor.peers.length > 0 && peerTable(sensor.peers.slice(0, MOST_PEERS), sensorLink),
    sensor.peers.length > MOST_PEERS && html('p', { class: 'soft' }, `The first ${MOST_PEERS} are listed.`),
  ]);
}

/** @type {(tag: string, cells: Child[]) => HTMLElement} */
const row = (tag, cells) => html('tr', {}, ...cells.map(cell => html(tag, {}, cell)));

/** @type {(value: number | null) => string} */
const sixDigits = value => (value === null ? '' : String(Number(value.toPrecision(6))));

/** @type {(metrics: OwnValues[], actions: Actions) => HTMLElement} */
function ownMetricsTable(metrics, actions) {
  const rows = metrics.map(({ name, unit, ofSensor, event, ofField }) => row('td', [
    unit ? `${name} (${unit})` : name,
    event !== null && link(sixDigits(ofSensor), () => actions.goTo(event)),
    sixDigits(ofField),
  ]));
  return html('table', { id: 'own-metrics' }, row('th', ['own metric', 'this sensor', 'field, this round']), ...rows);
}

/** @type {(sensor: Inspection, ledger: Ledger) => HTMLElement} */
function ledgerTable({ initialJ, isOnMains }, ledger) {
  const joules = (/** @type {number} */ value) => value.toFixed(6);
  return html('table', { id: 'ledger' },
    row('td', ['initial', joules(initialJ), 'left', html('b', {}, joules(ledger.remainingJ))]),
    ...(ledger.harvestedJ ? [row('td', [isOnMains ? 'mains' : 'harvested', joules(ledger.harvestedJ), '', ''])] : []),
    row('td', ['active', joules(ledger.activeJ), 'asleep', joules(ledger.sleepJ)]),
    row('td', ['sending', joules(ledger.txJ), 'receiving', joules(ledger.rxJ)]),
    row('td', ['deciding', joules(ledger.computeJ), 'listening or off', joules(ledger.listenJ)]));
}

/**
 * The columns are the plain fields of whatever packet the protocol introduces itself with.
 * @type {(peers: Peer[], sensorLink: (id: string) => HTMLElement) => HTMLElement}
 */
function peerTable(peers, sensorLink) {
  const fields = [...new Set(peers.flatMap(peer => Object.entries(peer.packet ?? {}).filter(([name, value]) => name !== 'sensor' && typeof value !== 'object').map(([name]) => name)))];
  const text = (/** @type {unknown} */ value) => (typeof value === 'number' && !Number.isInteger(value) ? value.toFixed(3) : String(value ?? ''));
  return html('table', { id: 'peers' }, row('th', ['sensor', ...fields, 'hops']),
    ...peers.map(peer => row('td', [sensorLink(peer.id), ...fields.map(name => text(peer.packet?.[name])), String(peer.hops)])));
}
