import json
import pickle
from binascii import b2a_base64
from dataclasses import dataclass

import pytest

import wsnactors as wsn
from support import BUILD, PROBING, SMALL, sets, tool
from wsnactors._plugin import copying

SETTINGS = [
    {},
    {"radio.loss": 0.2, "failures.probability": 0.05, "seed": 2},
    {"radio.mac": "csma", "radio.energy": "states", "seed": 3},
    {"radio.mac": "csma", "radio.mode": "flood", "sink.position": "centre", "seed": 4},
    {"radio.mode": "flood", "radio.loss": 0.1, "targets.count": 12, "field.subregions": [2, 2], "seed": 5},
]


@pytest.mark.parametrize("keys", SETTINGS)
def test_the_port_of_the_example_gives_its_fingerprints(keys):
    scenario = {"protocol.spacing": 4.5, "deployment.sensors": 60, **keys}
    expected = wsn.run(scenario, "probing", plugins=BUILD / "OwnProtocol.dll").fingerprint
    assert wsn.run(scenario, "probing", plugins=PROBING, options=["--tiles", "3"]).fingerprint == expected


def test_the_port_gives_the_same_trace(here):
    def trace_of(plugin, folder):
        tool("run", "--protocol", "probing", "--plugin", plugin, "--trace", "--out", folder, *sets({**SMALL, "radio.loss": 0.1}))
        return tool("trace", folder, "--format", "jsonl").stdout

    trace = trace_of(PROBING, "python")
    assert trace == trace_of(BUILD / "OwnProtocol.dll", "csharp")
    assert '"position":{"x":' in trace


@dataclass(frozen=True)
class Info(wsn.Packet):
    rank: tuple
    position: wsn.Point
    bits = 112


@dataclass(frozen=True)
class ActiveSleep(wsn.Packet):
    leader: tuple
    active: bool
    bits = 16


@wsn.protocol("own-dilco", decides_for=["targets", "k"])
class OwnDilco(wsn.SensorLogic):
    def on_round_start(self):
        own = Info((self.sensor.neighbours, self.sensor.energy_j, self.sensor.id), self.sensor.position)
        self.table = [own]
        self.obeyed = None
        self.sensor.announce(own)

    def on_packet(self, packet, origin):
        if isinstance(packet, Info):
            self.table.append(packet)
        elif self.obeyed is None or packet.leader > self.obeyed:
            self.obeyed = packet.leader
            self.sensor.set_state(packet.active, "an order", packet.leader[2])

    def on_election(self):
        self.best = max(info.rank for info in self.table)
        self.sensor.elect(self.best[2], reason="the best rank", best=self.best[2])

    def on_decision(self):
        if self.best[2] == self.sensor.id:
            self.table.sort(key=lambda info: info.rank[2])
            self.sensor.solve([info.position for info in self.table])

    def on_solved(self, awake):
        for info, active in zip(self.table, awake):
            if info.rank[2] == self.sensor.id:
                self.on_packet(ActiveSleep(self.best, active), self.sensor.id)
            else:
                self.sensor.send(info.rank[2], ActiveSleep(self.best, active))


TIMED = {"compute.seconds": [[5, 1], [40, 100]], "compute.watts": 0.01, "radio.energy": "states"}


@pytest.mark.parametrize("keys", [*SETTINGS, TIMED, {**TIMED, **SETTINGS[3]}])
def test_dilco_written_in_python_is_dilco(keys):
    assert wsn.run({**SMALL, **keys}, OwnDilco).fingerprint == wsn.run({**SMALL, **keys}, "dilco").fingerprint


def test_the_trace_shows_a_sensor_in_a_packet_by_its_id(tmp_path):
    wsn.run({**SMALL, "stop.max_rounds": 1}, OwnDilco, trace=True, out=tmp_path, report=False)
    events = [json.loads(line) for line in tool("trace", tmp_path, "--format", "jsonl").stdout.splitlines()]
    sends = [event for event in events if event["kind"] == "send" and "rank" in event["detail"]["packet"]]
    assert len(sends) == 30 and all(event["detail"]["packet"]["rank"][2] == event["sensor"] for event in sends)
    assert all(event["detail"]["best"] == event["peer"] for event in events if event["kind"] == "election")


@wsn.protocol("own-direct", centralized=True, crosses_borders=True, acts_while_sensing=True, delivers_reports=True)
class OwnDirect(wsn.SensorLogic):
    def on_decision(self):
        self.sensor.set_state(True)

    def on_sensing(self):
        self.has_sent = False
        self.sensor.set_radio(False)
        self.sensor.set_timer(0)

    def on_timer(self):
        sensor = self.sensor
        sensor.set_radio(not self.has_sent)
        if not self.has_sent:
            self.has_sent = True
            report = sensor.new_report()
            sensor.send(sensor.sink.id, report)
            sensor.set_timer(sensor.airtime(report.bits))


def test_a_protocol_that_delivers_reports_is_its_built_in_twin():
    scenario = {**SMALL, "sink.position": "centre", "radio.loss": 0.1, "radio.energy": "states"}
    assert wsn.run(scenario, OwnDirect).fingerprint == wsn.run(scenario, "direct-to-sink").fingerprint


def test_a_head_fuses_reports_and_records():
    @wsn.protocol("one-head", centralized=True, crosses_borders=True, acts_while_sensing=True, delivers_reports=True)
    class OneHead(wsn.SensorLogic):
        def __init__(self):
            self.is_head = self.sensor.id == 0

        def on_sensing(self):
            self.reports = [self.sensor.new_report()]
            self.sensor.record("points", len(self.sensor.points))
            if self.is_head:
                self.sensor.set_timer(1)
            else:
                self.sensor.send(0, self.reports[0])

        def on_packet(self, report, origin):
            assert report.sensors == (origin,)
            self.reports.append(report)

        def on_timer(self):
            self.sensor.send(self.sensor.sink.id, self.sensor.fuse(self.reports))

    scenario = {"sink.position": "centre", "stop.max_rounds": 2, "field.width": 30, "field.height": 10}
    result = wsn.run(scenario, OneHead, positions=[(1, 1), (2, 1), (25, 5)], energy_j=50, targets=[(0, 0), (3, 3)])
    assert result.table("rounds")["reports_delivered"].tolist() == [3, 3]
    assert result.table("traffic")[["type", "sent"]].values.tolist() == [["DATA", 3]] * 2
    assert result.table("sensor_metrics")["value"].tolist() == [2, 2, 0] * 2


def test_each_sensor_and_round_has_its_own_generator():
    @wsn.protocol("dice", localized=True)
    class Dice(wsn.SensorLogic):
        def on_decision(self):
            self.sensor.record("drawn", self.sensor.rng.random())

    first, again = (wsn.run(SMALL, Dice, threads=threads).table("sensor_metrics")["value"] for threads in (1, 2))
    assert first.is_unique and first.tolist() == again.tolist()


def test_a_packet_from_another_worker_cannot_run_code(tmp_path):
    class Trap:
        def __reduce__(self):
            return open, (str(tmp_path / "made"), "w")

    with pytest.raises(pickle.UnpicklingError):
        copying.load(b2a_base64(pickle.dumps(Trap())).decode())
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize("meanwhile, heard_at", [(False, 3), (True, 1)])
def test_a_packet_waits_for_a_decision_and_a_radio_can_nap(meanwhile, heard_at):
    @wsn.protocol("thinker", acts_while_computing=meanwhile)
    class Thinker(wsn.SensorLogic):
        def on_decision(self):
            if self.sensor.id == 0:
                self.sensor.solve([self.sensor.position])
            else:
                self.sensor.set_radio(False)
                self.sensor.set_timer(1)

        def on_timer(self):
            self.sensor.announce(Info((0, 0, 0), self.sensor.position))

        def on_packet(self, packet, origin):
            self.sensor.record("heard_at", self.sensor.now)

    keys = {"deployment.sensors": 2, "field.subregions": [1, 1], "stop.max_rounds": 1, "compute.seconds": 3}
    result = wsn.run({**keys, "radio.energy": "states", "radio.off_current": 0}, Thinker)
    assert result.table("sensor_metrics")["value"].round().tolist() == [heard_at]
    assert result.table("sensors")["listen_j"].round(3).tolist() == [round(3 * 0.0564, 3), 0]
