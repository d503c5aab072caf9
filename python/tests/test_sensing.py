"""Sites, harvests, modes and weights, as Python sees them."""

import numpy as np
import pytest

import wsnactors as wsn
from support import SMALL

WALL = [[10, -1], [11, -1], [11, 17], [10, 17]]
MODES = {**SMALL, "sensing.angle": 120, "sensing.levels": [[7, 12], [4, 5]], "sensing.model": "elfes", "targets.count": 12}


def choose(weights, ks, affordable):
    """Each sensor in turn takes the mode that adds most."""
    lacking = ks.astype(float)
    choice = np.zeros(len(weights), dtype=int)
    for sensor, own in enumerate(weights):
        gains = np.minimum(own, lacking).sum(axis=1) * affordable[sensor]
        if gains.max() > 0:
            choice[sensor] = gains.argmax() + 1
            lacking = np.maximum(lacking - own[gains.argmax()], 0)
    return choice


def affordable(energy_j, modes):
    return energy_j[:, None] >= [mode.least_battery_j for mode in modes]


@wsn.scheduler("chooser", centralized=True)
def chooser(view):
    choice = choose(view.weights, view.ks, affordable(view.energy_j, view.modes))
    view.record("expected", view.coverage(choice))
    return choice


def test_a_scheduler_and_an_agent_choose_modes_alike_and_foresee_the_coverage():
    result = wsn.run(keys=MODES, protocol=chooser)
    measured = result.table("rounds").target_coverage_ratio.tolist()
    assert result.table("schedule")["mode"].nunique() == 6

    with wsn.Env(keys=MODES) as env:
        observation, _ = env.reset()
        assert env.weights.shape == (30, 6, 12)
        for coverage in measured:
            choice = choose(env.weights, env.ks, affordable(observation["energy_j"], env.modes))
            observation, _, _, _, info = env.step(choice)
            assert env.coverage(choice) == coverage == info["target_coverage_ratio"]
            assert info["modes"].tolist() == choice.tolist()
        assert info["fingerprint"] == result.fingerprint

        env.reset()
        with pytest.raises(wsn.InputError, match="the mode 7. It must have a mode from 1 to 6"):
            env.step(np.full(30, 7))


def test_wsn_covers_ranks_a_scheduler_with_modes_below_the_bound():
    own = wsn.covers(keys=MODES, method=chooser, share=0.5)
    assert 0 < own.lifetime <= own.upper_bound
    assert [len(modes) for modes in own.modes] == [len(sensors) for sensors, _ in own.covers]


@wsn.protocol("facing", localized=True, decides_for=["targets", "sensing", "modes"])
class Facing(wsn.SensorLogic):
    def on_decision(self):
        sensor = self.sensor
        gains = [sensor.weights_from(sensor.position, heading=sensor.heading, mode=mode.number) @ sensor.ks for mode in sensor.modes]
        sensor.set_mode(int(np.argmax(gains)) + 1)
        sensor.set_state(True)


def test_a_protocol_turns_its_sector():
    result = wsn.run(keys={"sensing.angle": 90}, positions=[[5, 5], [20, 20]], targets=[[8, 5], [20, 17]], protocol=Facing)
    assert result.table("schedule")["mode"].tolist()[:2] == [2, 3]


def test_an_agent_knows_the_site_and_the_harvest():
    keys = {**SMALL, "field.obstacles": WALL, "energy.harvest": [0.1, 0], "stop.max_rounds": 2}
    with wsn.Env(keys=keys) as env:
        env.reset()
        assert env.harvest_j.tolist() == [6, 0]
        assert set(env.terrain.obstacles[0][0][:, 0]) == {10, 11}
        assert not env.covers[env.positions[:, 0] < 10][:, env.points[:, 0] > 11].any()


def test_a_result_gives_its_sensors_as_geojson():
    result = wsn.run(keys={**SMALL, "field.obstacles": WALL})
    assert len(result.geojson("sensors")["features"]) == 30
