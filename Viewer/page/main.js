import { api, side } from './api.js';
import { connectControls } from './controls.js';
import { byId, control, fill, grouped, html } from './dom.js';
import { Session } from './session.js';

document.body.classList.toggle('pane', side !== undefined);
try {
  const run = await api.run({ run: new URLSearchParams(location.search).get('run') ?? undefined });
  byId('about').textContent = [run.protocol, `${grouped(run.sensors)} sensors`, run.targets && `${grouped(run.targets)} targets`, `seed ${run.seed}`, run.fingerprint, run.limitedTo && `traced: ${run.limitedTo}`].filter(Boolean).join(' · ');
  Object.assign(byId('failure'), { textContent: run.failure, hidden: !run.failure });
  document.body.classList.toggle('large-field', run.sensors > run.sensorsInFrame);
  byId('legend-obstacle').hidden = run.obstacles.length === 0;
  byId('legend-hole').hidden = run.targets > 0;
  byId('legend-target').hidden = byId('legend-missed').hidden = run.targets === 0;
  byId('legend-unneeded').hidden = run.targets + run.boundary.length + run.obstacles.length === 0;
  fill(byId('runs'), run.tracedRuns.map(number => html('option', { value: number }, `run ${number}`)));
  control('runs').value = String(run.run);
  byId('runs').addEventListener('change', () => location.assign(`?run=${control('runs').value}`));

  const session = new Session(run);
  connectControls(run, session);
  await session.change({});
} catch (problem) {
  byId('notice').textContent = /** @type {Error} */ (problem).message;
}
