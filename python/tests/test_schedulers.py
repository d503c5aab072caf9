import json
import os
import re
import subprocess

import numpy as np
import pytest

import wsnactors as wsn
from support import PROBING, SMALL, TOOL, assert_has, on_linux, plugin, python, sets, tool, write

SETTINGS = [
    {},
    {"radio.loss": 0.3, "failures.probability": 0.05, "protocol.repair": 2},
    {"targets.count": 15, "coverage.k": 2, "sensing.range": [4, 8]},
    {"radio.mac": "csma", "radio.mode": "flood", "radio.energy": "states", "sink.position": "centre"},
]


@wsn.scheduler("as-dilco", uses_solver=True)
def as_dilco(view):
    return view.dilco()


@pytest.mark.parametrize("keys", SETTINGS)
def test_dilcos_decision_gives_dilcos_run(keys):
    assert wsn.run({**SMALL, **keys}, as_dilco).fingerprint == wsn.run({**SMALL, **keys}, "dilco").fingerprint


@wsn.scheduler("watcher")
def watcher(view):
    """It holds the view against its own geometry, and records what the tables can confirm."""
    distances = np.linalg.norm(view.positions[:, None] - view.points[None], axis=2)
    assert (view.covers == (distances <= view.ranges[:, None] + 1e-9)).all()
    awake = view.rng.random(view.count) < 0.6
    seen = (view.covers[awake].sum(axis=0) >= view.keys["coverage.k"]).mean()
    assert view.coverage(awake) == seen == view.coverage([awake, ~awake])[0]
    view.record("x", view.positions[:, 0])
    view.record("energy", view.energy_j)
    view.record("chosen", awake)
    view.record(wsn.Quantity("seen", unit="share", over_rounds="maximum"), seen)

    # Harming its arrays must not reach the next decision.
    view.covers[:] = False
    view.positions[:] = -1
    return awake


@pytest.mark.parametrize("keys, column", [({}, "area_coverage_ratio"), (SETTINGS[2], "target_coverage_ratio")])
def test_the_view_agrees_with_the_tables(keys, column):
    result = wsn.run({**SMALL, **keys, "field.subregions": [1, 1]}, watcher)
    recorded = result.table("sensor_metrics").pivot(index=["round", "id"], columns="name", values="value").reset_index()
    rows = recorded.merge(result.table("schedule")).merge(result.table("sensors")[["id", "x"]], on="id", suffixes=("", "_placed"))
    assert len(rows) == result.table("rounds")["participants"].sum()
    assert (rows["energy"] == rows["energy_j"]).all() and (rows["x"] == rows["x_placed"]).all()
    assert (rows["chosen"] == (rows["state"] == "active")).all()

    covered = result.table("rounds")[column]
    assert result.table("metrics").query("name == 'seen'")["value"].tolist() == covered.tolist()
    assert result.table("run_metrics").set_index("name").loc["seen", ["value", "unit"]].tolist() == [covered.max(), "share"]


def test_the_state_follows_the_subregion_through_changes_of_leader():
    class Memory:
        def __init__(self):
            self.rounds = np.zeros(1)

    @wsn.scheduler("counter")
    def counter(view):
        # In even rounds it leaves the state alone, which must not lose it.
        if view.round % 2:
            memory = view.state.setdefault("memory", Memory())
            memory.rounds += 1
            view.record("count", memory.rounds[0])
        return view.energy_j == view.energy_j.max()

    result = wsn.run({**SMALL, "stop.max_rounds": 21}, counter, threads=2)
    assert result.table("metrics")["value"].tolist() == list(range(1, 12))
    assert result.table("schedule")["leader"].nunique() > 2


def test_chance_follows_the_seed_and_not_the_threads():
    def lottery(view):
        return view.rng.random(view.count) < 0.5

    field = {"field.width": 24, "field.height": 16, "field.subregions": [3, 2]}
    site = dict(positions=np.random.default_rng(1).random((30, 2)) * 16, energy_j=50)
    one, two = (wsn.sweep(field, {"protocol.name": [lottery]}, 4, threads=threads, **site).table("runs")["fingerprint"] for threads in (1, 2))
    assert one.tolist() == two.tolist() and one.nunique() == 4


def test_keys_have_the_type_of_their_default_and_are_checked():
    keys = {"protocol.share": wsn.Key(0.5, least=0, most=1), "protocol.count": 2, "protocol.on": False,
            "protocol.order": wsn.Key("poor", choices=["rich", "poor"])}

    @wsn.scheduler("keyed", keys=keys)
    def keyed(view):
        found = [view.keys[name] for name in keys]
        assert repr(found) == "[1.0, 3, True, 'rich']", found
        return np.ones(view.count)

    stated = {**SMALL, "protocol.share": 1, "protocol.count": 3.0, "protocol.on": True, "protocol.order": "RICH"}
    assert wsn.run({**stated, "protocol.name": "keyed"})["protocol"] == "keyed"
    for key, value in {"protocol.share": 2, "protocol.count": 0.5, "protocol.order": "mean"}.items():
        with pytest.raises(wsn.InputError, match=f"{key} cannot be"):
            wsn.run({**stated, key: value}, keyed)


def test_a_metric_measures_the_rivals_too():
    @wsn.metric("woken", over_rounds="sum")
    def woken(field):
        assert field.positions.shape == (30, 2) and field.sink is None and not (field.awake & ~field.alive).any()
        return None if field.previous is None else (field.awake & ~field.previous.awake).sum()

    result = wsn.run(SMALL, "gaf", plugins=[woken])
    active = result.table("schedule").query("state == 'active'").groupby("round")["id"].apply(set).tolist()
    assert result.table("metrics")["value"].tolist() == [len(now - before) for before, now in zip(active, active[1:])]


STUDY = """
    [deployment]
    sensors = 30
    [sweep]
    runs = 2
    [sweep.vary]
    "protocol.name" = ["gaf", "mine"]
"""


@pytest.mark.slow
def test_an_edit_of_the_file_its_modules_or_its_data_redoes_only_its_runs(here):
    write("study.toml", STUDY)
    write("helper.py", "SHARE = 0.5")
    write("lazy.py", "BONUS = 0")
    write("weights.txt", "1")
    plugin("""
        import helper
        WEIGHT = np.loadtxt("weights.txt")

        @wsn.scheduler("mine")
        def mine(view):
            import lazy
            return view.rng.random(view.count) < helper.SHARE * WEIGHT + lazy.BONUS
    """)
    sweep = ["sweep", "study.toml", "--plugin", "mine.py", "--out", "r"]
    tool(*sweep)
    assert "4 runs finished, 0 to go" in tool(*sweep).stderr
    for file, text in [("helper.py", "SHARE = 0.6"), ("weights.txt", "0.5"), ("lazy.py", "BONUS = 0.5")]:
        before = wsn.load("r").table("runs")["fingerprint"]
        write(file, text)
        assert "--redo-changed" in tool(*sweep, code=2).stderr
        assert "2 runs finished, 2 to go" in tool(*sweep, "--redo-changed").stderr
        assert (wsn.load("r").table("runs")["fingerprint"] == before).tolist() == [True, False, True, False]

    assert "Add --plugin with the path of mine.py" in tool("trace", "r", "--run", 2, code=2).stderr
    assert "matches" in tool("trace", "r", "--run", 2, "--plugin", "mine.py").stderr


def test_a_notebook_sees_its_edit_of_a_plugin_file(here):
    def active_with(share):
        plugin(f"wsn.scheduler('mine')(lambda view: np.arange(view.count) < {share} * view.count)")
        return wsn.run({**SMALL, "field.subregions": [1, 1]}, "mine", plugins="mine.py").table("rounds")["active"][0]

    assert (active_with(0.5), active_with(0.2)) == (15, 6)


@pytest.mark.slow
def test_a_scripts_function_is_the_same_build_in_each_process_until_it_changes(here):
    def study(share, comment=""):
        plugin(f"""
            {comment}
            from dataclasses import dataclass
            NAMES = {{"a", "b", "c"}}

            @dataclass
            class Rule:
                share: float = {share}

            def chosen(view):
                return view.rng.random(view.count) < Rule().share * len(NAMES) / 3

            @wsn.scheduler("mine")
            def mine(view):
                return chosen(view)

            try:
                wsn.sweep({SMALL}, {{"protocol.name": ["gaf", mine]}}, runs=2, out="r", report=False)
            except wsn.InputError as refusal:
                print(refusal)
        """, "study.py")
        ended = python("study.py")
        return ended.stdout + ended.stderr

    study(0.5)
    assert "4 runs finished, 0 to go" in study(0.5, "# A comment changes nothing.")
    assert "redo_changed=True" in study(0.6)

    # The folder has kept the function that made its runs.
    assert "matches" in tool("trace", "r", "--run", 2, "--plugin", "r/mine.wsnfunction").stderr


def test_a_module_that_a_passed_function_imports_as_it_runs_counts_too(here, monkeypatch):
    def mine(view):
        import late_limits
        return view.energy_j >= late_limits.SHARE * view.energy_j.max()

    def fingerprint_with(share):
        write("late_limits.py", f"SHARE = {share}")
        return wsn.sweep(SMALL, {"protocol.name": [mine]}, out="r", redo_changed=True, report=False).fingerprint

    monkeypatch.syspath_prepend(here)
    assert fingerprint_with(0.5) != fingerprint_with(0.9)


def test_a_passed_function_runs_in_a_process_for_each_thread(tmp_path):
    def meet(view):
        import time
        (tmp_path / str(os.getpid())).touch()
        deadline = time.monotonic() + 15
        while len(os.listdir(tmp_path)) < 2 and time.monotonic() < deadline:
            time.sleep(0.01)
        return np.ones(view.count)

    wsn.sweep(SMALL, {"protocol.name": [meet]}, runs=4, threads=2)
    assert len(os.listdir(tmp_path)) == 2 and str(os.getpid()) not in os.listdir(tmp_path)


def test_covers_takes_an_instance_file(here):
    write("three.txt", "3\n3\n1 1 1\n1 2\n2 3\n1 3\n")
    plugin("""
        @wsn.scheduler("two-richest")
        def two_richest(view):
            assert view.covers.sum(axis=1).tolist() == [2] * view.count
            return np.isin(np.arange(view.count), np.argsort(-view.energy_j, kind="stable")[:2])
    """)
    methods = json.loads(tool("covers", "--instance", "three.txt", "--plugin", "mine.py", "--json").stdout)
    assert [(each["method"], round(each["lifetime"], 9)) for each in methods] == [("exact", 1.5), ("two-richest", 1.5)]


@pytest.mark.slow
@on_linux
def test_workers_run_their_own_copy_and_only_that(here):
    os.mkdir("worker")
    text = """
        @wsn.scheduler("mine")
        def mine(view):
            view.state["rounds"] = view.state.get("rounds", 0) + 1
            return (view.ids + view.state["rounds"]) % 2 == 0
    """
    plugin(text)
    plugin(text, "worker/mine.py")
    plugin(text.replace("% 2", "% 3") + "\n        open('loaded', 'a').write(__import__('os').getcwd() + '\\n')", "edited.py")
    workers = []
    try:
        join = []
        for _ in range(2):
            command = [TOOL, "node", "--port", "0", "--threads", "1", "--plugin", "mine.py", "--plugin", PROBING, *join]
            workers.append(subprocess.Popen(command, cwd="worker", stdout=subprocess.PIPE, text=True))
            ready = next(line for line in workers[-1].stdout if "ready at" in line)
            join = join or ["--join", re.search(r"ready at (\S+)", ready)[1]]

        # With a sink the field is coupled, so packets and the state cross between the workers.
        for name, file in [("mine", "mine.py"), ("probing", PROBING)]:
            run = ["run", "--protocol", name, "--plugin", file, "--json", *sets({**SMALL, "sink.position": "centre"})]
            assert tool(*run, *join, "--min-nodes", 2, "--tiles", 4).stdout == tool(*run).stdout

        assert_has(tool("run", "--protocol", "mine", "--plugin", "edited.py", *join, code=1).stderr, "edited.py", "mine.py")
        assert not os.path.exists("worker/loaded")
    finally:
        for worker in workers:
            worker.kill()
            worker.wait()


def test_a_scheduler_is_charged_for_the_steps_that_it_counts():
    @wsn.scheduler("counting")
    def counting(view):
        view.count_steps(20 * view.count)
        return view.energy_j > 0

    result = wsn.run({"deployment.sensors": 30, "stop.max_rounds": 1, "compute.seconds": "0.01 per step"}, counting)
    assert result.table("runs")["compute_s"].tolist() == pytest.approx([30 * 20 * 0.01])
