import json
import os
import subprocess
import sys
import threading

import numpy as np
import pytest

import wsnactors as wsn
from support import PROBING, SMALL, TOOL, assert_has, descendants, is_running, on_linux, plugin, sets, tool, wait_until, write


def scheduler(body):
    """The body is in line 5."""
    return plugin(f'@wsn.scheduler("mine")\ndef mine(view):\n    {body}\n    return np.ones(view.count)\n')


def protocol(body):
    """The body is in line 9, and runs in round 2 in the sensor with the id 8."""
    return plugin(f"""
        class Ping(wsn.Packet):
            bits = 8
        @wsn.protocol("mine", localized=True)
        class Mine(wsn.SensorLogic):
            def on_decision(self):
                if self.sensor.round == 2 and self.sensor.id == 7:
                    {body}
    """)


def failure_of(file, **keys):
    with pytest.raises(wsn.WsnError) as failure:
        wsn.run({**SMALL, **keys}, "mine", plugins=file)
    assert "wsnactors" + os.sep not in str(failure.value)
    return str(failure.value)


def test_an_exception_shows_the_traceback_the_sensor_and_the_round(here):
    error = tool("run", "--protocol", "mine", "--plugin", protocol("return {}['lost']"), "--out", "r", *sets(SMALL), code=1).stderr
    assert_has(error, "mine failed at sensor 8", "round 2", 'mine.py", line 9, in on_decision', "{}['lost']", "KeyError: 'lost'")
    assert_has(error, "wsn view r --plugin mine.py")
    assert "it fails as it did" in tool("trace", "r", "--plugin", "mine.py").stderr


def test_a_passed_function_shows_its_lines_too():
    def halved(view):
        return view.energy_j > 1 // (view.round - 3)

    with pytest.raises(wsn.SimulationError) as failure:
        wsn.run(SMALL, halved)
    assert_has(failure.value, "halved failed at sensor", "round 3", "1 // (view.round - 3)", "ZeroDivisionError", 'out="a-folder"')


@pytest.mark.parametrize("body, words", [
    ("return", ["line 3", "It returned None", "for each of the"]),
    ("return [True]", ["shape (1,)", "flags[view.ids]"]),
    ("view.memory = 1", ['view.state["memory"]']),
    ("return np.ones((view.count, 1))", [", 1)"]),
    ("return view.ids[:3] + 2", ["awake[chosen] = True"]),
    ("return view.energy_j / 100", ["threshold"]),
    ("return ['yes'] * view.count", ["['yes', "]),
    ("view.record('x', np.nan)", ["line 5", "x cannot be nan"]),
    ("view.record('x y', 1)", ['cannot be named "x y"']),
    ("view.keys['loss']", ["Did you mean radio.loss"]),
    ("view.state['f'] = lambda: 0", ["view.state cannot be copied", "<lambda>"]),
    ("view.dilco()", ["uses_solver"]),
    ("import not_installed", ["No module named 'not_installed'", sys.executable, "WSN_PYTHON"]),
    ("input()", ["cannot read from the keyboard"]),
    ("raise SystemExit(3)", ["SystemExit: 3"]),
    ("mine(view)", ["RecursionError"]),
    ("import os; os._exit(7)", ["The process of mine.py ended with exit code 7"]),
])
def test_a_schedulers_mistake_is_named(here, body, words):
    assert_has(failure_of(scheduler(body)), "mine failed at sensor", "round 1", *words)


@pytest.mark.parametrize("body, words", [
    ("self.sensor.send(99, Ping())", ["in on_decision at", "line 9", "There is no such sensor"]),
    ("self.sensor.elect(-5)", ["line 9", "leader's id"]),
    ("self.sensor.broadcast('hello')", ["line 9", "derives from wsn.Packet"]),
    ("self.sensor.broadcast(wsn.Packet())", ["bits = 64"]),
    ("return False", ["decides nothing", "set_state"]),
    ("self.sensor.set_timer(-1)", ["line 9", "-1 seconds"]),
    ("self.sensor.set_state('sleep')", ["True for awake"]),
    ("self.sensor.new_report()", ["line 9", "in the sensing phase"]),
    ("[self.sensor.broadcast(Ping()) for _ in range(5000)]", ["line 9", "a storm of PING", '"limits.events": ']),
    ("while True: self.sensor.cancel_timer()", ["line 9", "a loop without an end"]),
])
def test_a_protocols_mistake_is_named(here, body, words):
    assert_has(failure_of(protocol(body)), "mine failed at sensor 8", "round 2", *words)


@pytest.mark.parametrize("text, words", [
    ("import not_installed", ['mine.py", line 3', "No module named 'not_installed'"]),
    ("def mine(view:", ['mine.py", line 3', "SyntaxError"]),
    ("def mine(view): pass", ["declares no scheduler", "@wsn.scheduler"]),
    ("@wsn.scheduler\ndef mine(view): pass", ["needs a name"]),
    ("wsn.scheduler('a b')(lambda view: 0)", ['"a b"', "letters, digits"]),
    ("wsn.scheduler('gaf')(lambda view: 0)", ['Two protocols are named "gaf"', "mine.py"]),
    ("wsn.scheduler('mine', keys={'share': 1})(lambda view: 0)", ['must start with "protocol."']),
    ("wsn.scheduler('mine', keys={'protocol.a': wsn.Key(2, most=1)})(lambda view: 0)", ["default of protocol.a"]),
    ("@wsn.protocol('mine')\nclass Mine(wsn.SensorLogic):\n  def OnTimer(self): pass", ["Did you mean on_timer?"]),
    ("@wsn.protocol('mine')\nclass Mine(wsn.SensorLogic):\n  on_timer = on_decison = lambda self: 0", ["Did you mean on_decision?"]),
    ("wsn.run({}, plugins=__file__)", ['if __name__ == "__main__"']),
])
def test_a_file_that_cannot_be_loaded_is_bad_input(here, text, words):
    assert_has(tool("protocols", "--plugin", plugin(text), code=2).stderr, *words)


@pytest.mark.skipif(sys.version_info < (3, 10), reason="An AttributeError does not tell its object.")
def test_a_misspelt_member_gets_a_suggestion(here):
    assert "energy_j" in failure_of(scheduler("view.energy")).partition("Did you mean")[2]
    assert "Did you mean self.sensor.broadcast?" in failure_of(protocol("self.broadcast(Ping())"))


@pytest.mark.parametrize("body, words", [
    ("mine.calls = view.round", "changes the attribute mine.calls"),
    ("np.random.rand()", "draws from numpy.random"),
    ("open('weights.txt').close()", "weights.txt while it runs"),
    ("view.rng.random(); view.state['a'] = 1", None),
])
def test_an_ordinary_run_warns_once_of_what_may_spoil_a_study(here, body, words):
    write("weights.txt", "1")
    error = tool("run", "--protocol", "mine", "--plugin", scheduler(body)).stderr
    assert error.count("warning: Your code") == error.count(words or "warning") == (0 if words is None else 1)


def test_a_run_that_does_not_select_its_plugin_says_so(here):
    assert_has(tool("run", "--plugin", scheduler("pass"), *sets(SMALL)).stderr, "a run of dilco", "--set protocol.name=mine")


def test_a_function_that_cannot_be_sent_is_refused():
    lock = threading.Lock()
    with pytest.raises(wsn.InputError, match="lambda cannot be sent to other processes"):
        wsn.run(SMALL, lambda view: lock and np.ones(view.count))


@on_linux
def test_the_interpreter_is_the_named_one_else_the_starter_else_that_on_the_path(here):
    def said(**variables):
        others = {name: value for name, value in os.environ.items() if name not in ("WSN_PYTHON", "WSN_STARTED_BY")}
        return tool("protocols", "--plugin", PROBING, code=2, env={**others, **variables}).stderr

    assert_has(said(WSN_PYTHON="/no/named", WSN_STARTED_BY="/no/starter"), "/no/named", "WSN_PYTHON")
    assert_has(said(WSN_STARTED_BY="/no/starter"), "/no/starter")
    assert_has(said(PATH=str(here)), "none on the PATH")

    # Without its site folders, a Python has no numpy.
    os.chmod(write("python3", f'#!/bin/sh\nexec "{sys.executable}" -S "$@"'), 0o755)
    assert_has(said(PATH=str(here)), "No module named 'numpy'", "Install numpy")


def test_prints_reach_the_user_and_do_no_harm(here, capsys):
    quiet = wsn.run(SMALL, "mine", plugins=scheduler("pass")).fingerprint
    noisy = scheduler("""print('{"result": 1}'); print('half', end=''); __import__('os').write(1, b'native \\xff\\n')""")
    ended = tool("run", "--protocol", "mine", "--plugin", noisy, "--json", *sets(SMALL))
    assert json.loads(ended.stdout)["fingerprint"] == quiet
    assert_has(ended.stderr, '{"result": 1}\n', "half\n", "native")

    assert wsn.run(SMALL, "mine", plugins=noisy).fingerprint == quiet
    assert "half\n" in capsys.readouterr().err


@on_linux
@pytest.mark.slow
@pytest.mark.parametrize("fault, words", [
    ("1 / 0", ["ZeroDivisionError"]),
    ("__import__('ctypes').string_at(0)", ["segmentation fault", "mine.py", "line"]),
    ("next(each for each in iter(int, 1) if each)", ["did not answer within 2 s", "last seen here", "mine.py", "limits.callback_seconds"]),
    ("sum(range(10**15))", ["did not answer within 2 s"]),
])
@pytest.mark.parametrize("kind", ["scheduler", "protocol"])
def test_a_sweep_goes_on_after_a_fault_and_loses_no_other_run(here, kind, fault, words):
    def study(body):
        file = scheduler(body.replace("KEYS", "view.keys")) if kind == "scheduler" else protocol(body.replace("KEYS", "self.sensor.keys"))
        return wsn.sweep({**SMALL, "protocol.name": "mine", "limits.callback_seconds": 2}, runs=6, plugins=file, threads=2)

    healthy = study("pass").table("runs")
    with pytest.warns(wsn.WsnWarning, match="1 of 6 runs failed"):
        result = study(f"KEYS['seed'] == 2 and {fault}")
    assert result.table("runs")["fingerprint"].tolist() == healthy.query("seed != 2")["fingerprint"].tolist()
    [cause] = result.table("failed_runs")["cause"]
    assert_has(cause, *words)
    if kind == "protocol" and "next" in fault:
        assert "at sensor 8," in cause


@on_linux
@pytest.mark.slow
@pytest.mark.parametrize("starter, signal", [("tool", 9), ("tool", 15), ("python", 9)])
def test_no_process_is_left_behind(here, starter, signal):
    # The plugin has a child of its own, and then hangs where no thread of Python can run.
    scheduler("__import__('subprocess').Popen(['sleep', '600']); open('hanging', 'w'); sum(range(10**15))")
    write("drive.py", "import wsnactors as wsn\nwsn.run({'limits.callback_seconds': 1000}, 'mine', plugins='mine.py')")
    by_tool = [TOOL, "run", "--protocol", "mine", "--plugin", "mine.py", "--set", "limits.callback_seconds=1000"]
    process = subprocess.Popen(by_tool if starter == "tool" else [sys.executable, "drive.py"], env={**os.environ, "TMPDIR": str(here)})
    try:
        wait_until(lambda: os.path.exists("hanging"))
        family = descendants(process.pid)
        assert len(family) >= 3
        process.send_signal(signal)
        process.wait(60)
    finally:
        process.kill()
    wait_until(lambda: not any(map(is_running, family)))


@on_linux
def test_at_a_normal_end_the_plugin_can_flush_its_files(here):
    plugin("LOG = open('log.txt', 'w')\nwsn.scheduler('mine')(lambda view: LOG.write('x') * np.ones(view.count))")
    row = json.loads(tool("run", "--protocol", "mine", "--plugin", "mine.py", "--threads", 1, "--json", *sets(SMALL)).stdout)
    assert (here / "log.txt").read_text() == "x" * row["decisions"]


@pytest.mark.slow
@pytest.mark.parametrize("head, body, words", [
    ("", "np.random.default_rng().random(view.count) < 0.5", ["np.random.default_rng() at", "line 6"]),
    ("np.random.seed(1)", "np.random.rand(view.count) < 0.5", ["the use of numpy.random"]),
    ("import random", "[random.random() < 0.5 for _ in view.ids]", ["the use of the module random"]),
    ("CALLS = []", "(view.ids + len(CALLS.append(0) or CALLS)) % 7 < 4", ["the global variable CALLS, which changed"]),
    ("FIRST = {}", "view.energy_j >= FIRST.setdefault('limit', np.median(view.energy_j)) - 6 * view.round", ["the global variable FIRST"]),
])
def test_check_finds_chance_and_state_that_leaks(here, head, body, words):
    plugin(f"{head or '#'}\n@wsn.scheduler('mine')\ndef mine(view):\n    return {body}")
    assert_has(tool("check", "--plugin", "mine.py", code=1, env={**os.environ, "TMPDIR": str(here)}).stderr, "not reproducible", "view.rng", *words)


def test_check_finds_state_that_sensors_share_in_a_passed_class(here, monkeypatch):
    @wsn.protocol("shared")
    class Shared(wsn.SensorLogic):
        woken = []

        def on_decision(self):
            self.woken.append(self.sensor.id)
            self.sensor.set_state(len(self.woken) % 7 < 4)

    monkeypatch.setenv("TMPDIR", str(here))
    with pytest.raises(wsn.SimulationError, match="the attribute Shared.woken, which changed"):
        wsn.check(Shared)
