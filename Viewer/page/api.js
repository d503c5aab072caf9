/** The server's routes, and the shapes of their answers. Positions are in metres from the field's corner. */

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point[][]} Shape Its outer ring, and then its holes.
 * @typedef {{round: number, first: number, exchangeEnd: number, decisionEnd: number, last: number}} Round
 * @typedef {{origin: Point, width: number, height: number, columns: number, rows: number}} Field
 * @typedef {{run: number, tracedRuns: number[], protocol: string, seed: number, fingerprint: string | null,
 *   failure: string | null, events: number, limitedTo: string,
 *   sensors: number, sensorsInFrame: number, field: Field, sensingRange: number, coverageK: number, targets: number, sink: Point | null,
 *   isGraded: boolean, hasPluginSensing: boolean,
 *   boundary: Shape[], obstacles: Shape[], radioRange: number, usesCsma: boolean, fullBatteryJ: number, packetTypes: string[],
 *   kinds: string[], breakpoints: string[], rounds: Round[], coverage: Record<string, number>[], furtherCoverages: string[], firstSensor: string}} Run
 * @typedef {{number: number, round: number, subregion: number, timeNs: number, phase: string, kind: string, sensor: string, peer: string | null,
 *   type: string | null, cause: number | null, text: string, detail: {interferers?: {sensor: string}[]} | null}} TraceEvent
 * @typedef {Point & {id: string, range: number, sight: Point[] | null, state: string, leads: boolean, batteryJ: number | null}} Sensor
 * @typedef {{side: number, states: string[], squares: number[][]}} Cells Each square has its column and row, and then a count for each state.
 * @typedef {{runs: {location: string, run: number}[], keys: string[], at: number | null}} Pair
 * @typedef {{event: TraceEvent, causes: TraceEvent[], why: Explanation | null, nextInstantEnd: number,
 *   sensors: Sensor[], cells: Cells | null, targets: (Point & {id: string, seenBy: number, k: number})[] | null,
 *   holes: Shape[] | null, packets: {from: Point, to: Point | null}[]}} Frame
 * @typedef {{remainingJ: number, txJ: number, rxJ: number, listenJ: number, computeJ: number, activeJ: number, sleepJ: number,
 *   harvestedJ?: number}} Ledger
 * @typedef {{text: string, sensors: string[] | null, event: number | null}} Reason
 * @typedef {{question: string, reasons: Reason[]}} Explanation
 * @typedef {{activity: string, from: number, to: number, event: number, label: string, text: string}} RadioSpan
 * @typedef {{endNs: number, lanes: {id: string, spans: RadioSpan[], cutAt: number | null}[]}} RadioLanes
 * @typedef {{id: string, event: number, hops: number, packet: Record<string, unknown> | null}} Peer
 * @typedef {{id: string, position: Point, range: number, subregion: number, state: string, isUnneeded: boolean, isOnMains: boolean,
 *   initialJ: number, ledger: Ledger | null, election: TraceEvent | null,
 *   peers: Peer[], missed: {id: string, event: number}[], why: Explanation[], markedPoints: Point[], markedSensors: string[], reportPath: Point[],
 *   ownMetrics: OwnValues[]}} Inspection
 * @typedef {{name: string, unit: string, ofSensor: number | null, event: number | null, ofField: number | null}} OwnValues
 * @typedef {Record<string, string | number | string[] | undefined>} Parameters
 */

/** "left" or "right" in a pane of two runs side by side. */
export const side = new URLSearchParams(location.search).get('side') ?? undefined;

/**
 * @param {Parameters} parameters A list repeats its name; what is undefined or empty is left out.
 * @returns {string}
 */
export function queryOf(parameters) {
  return String(new URLSearchParams(Object.entries(parameters).flatMap(([name, values]) =>
    [values ?? []].flat().filter(value => value !== '').map(value => [name, String(value)]))));
}

const ANSWERS_KEPT = 64;

/** By address. A trace does not change, so what was asked for ahead of a step serves that step. @type {Map<string, Promise<unknown>>} */
const answers = new Map();

/** @param {string} address */
async function ask(address) {
  const response = await fetch(address).catch(() => {
    throw new Error('The debugger has stopped. Start wsn view again.');
  });
  const body = await response.json().catch(() => ({ error: 'The results cannot be read. Run the scenario again with --trace.' }));
  if (!response.ok) throw new Error(body.error);
  return body;
}

/**
 * @template T
 * @param {string} route
 * @param {Parameters} parameters
 */
function get(route, parameters) {
  const address = `/api/${route}?${queryOf({ side, ...parameters })}`;
  const answer = answers.get(address) ?? ask(address);
  answers.delete(address);
  answers.set(address, answer);
  answer.catch(() => answers.delete(address));
  for (const old of [...answers.keys()].slice(0, -ANSWERS_KEPT)) answers.delete(old);
  return /** @type {Promise<T>} */ (answer);
}

export const api = {
  /** @type {(parameters: Parameters) => Promise<Run>} */
  run: parameters => get('run', parameters),
  /** @type {(parameters: Parameters) => Promise<Frame>} */
  frame: parameters => get('frame', parameters),
  /** @type {(parameters: Parameters) => Promise<TraceEvent[]>} */
  events: parameters => get('events', parameters),
  /** @type {(parameters: Parameters) => Promise<{event: TraceEvent | null}>} */
  find: parameters => get('find', parameters),
  /** @type {(parameters: Parameters) => Promise<{at: number}>} */
  moment: parameters => get('moment', parameters),
  /** @type {() => Promise<Pair>} */
  pair: () => get('pair', {}),
  /** @type {(parameters: Parameters) => Promise<Inspection>} */
  sensor: parameters => get('sensor', parameters),
  /** @type {(parameters: Parameters) => Promise<RadioLanes>} */
  radio: parameters => get('radio', parameters),
};
