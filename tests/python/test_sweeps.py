"""Sweeps on local processes, and their journals. tests/sweeps has those on Dask and MPI."""
import json
import os
import signal
import subprocess
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import stirflow


def energy(radius):
    disk = {"shape": "circle", "center": [0, 0], "radius": radius, "velocity": [1, 0]}
    return stirflow.solve({"bodies": [disk]}).kinetic_energy


def stamp(case):
    """Differs each time that it runs."""
    return os.urandom(8)


def sweep(*arguments, **options):
    return stirflow.sweep(*arguments, progress=False, **options)


def reused(before, after):
    return [a == b for a, b in zip(before, after)]


@pytest.fixture(params=["processes", "threads"])
def executor(request):
    with ThreadPoolExecutor(2) as threads:
        yield threads if request.param == "threads" else None


@pytest.fixture
def journal(tmp_path):
    return tmp_path / "journal"


def test_results_come_in_order_with_errors_among_them(executor, capfd):
    small, refused, large = stirflow.sweep(lambda radius: energy(radius), iter([1, -1, 2]), executor)
    assert [small, large] == pytest.approx([np.pi / 2, 2 * np.pi])
    assert isinstance(refused, stirflow.InputError) and "radius" in str(refused)
    assert capfd.readouterr().err.endswith("sweep: 3 of 3 cases, 1 failed\n")
    assert sweep(energy, [], executor) == []


class Fussy(Exception):
    def __init__(self, first, second):
        super().__init__(f"{first} {second}")


def test_no_way_of_failing_loses_another_case(disk):
    def fussy():
        raise Fussy("two", "arguments")

    cases = [lambda: 0, lambda: os.kill(os.getpid(), signal.SIGKILL), lambda: 2, sys.exit, fussy,
             lambda: stirflow.solve(disk), lambda: 1 / 0, lambda: os._exit(3), lambda: 8]
    results = sweep(lambda case: case(), cases, workers=2)
    assert [results[k] for k in (0, 2, 8)] == [0, 2, 8]
    for index, words in {1: "died", 3: "SystemExit", 4: "two arguments", 5: "pickled", 7: "died"}.items():
        assert isinstance(results[index], stirflow.Error) and words in str(results[index])
    assert isinstance(results[6], ZeroDivisionError) and "1 / 0" in str(results[6].__cause__)


def test_workers_do_not_start_more_threads_than_there_are_cores(lattice):
    def threads_started(case):
        before = len(os.listdir("/proc/self/task"))
        stirflow.solve(lattice, 1e-3)
        return len(os.listdir("/proc/self/task")) - before

    assert set(sweep(threads_started, range(len(os.sched_getaffinity(0))))) == {0}
    assert sweep(threads_started, [0], threads=2) == [1]


def test_an_exception_from_progress_ends_the_workers():
    def progress(stage, fraction):
        raise KeyboardInterrupt(fraction)

    with pytest.raises(KeyboardInterrupt, match="0.5"):
        stirflow.sweep(lambda wait: wait and signal.pause(), [False, True], progress=progress)


def test_a_missed_tolerance_is_reported_even_from_the_journal(disk, journal):
    def job(nodes):
        warnings.simplefilter("ignore")
        return stirflow.solve(scene, nodes=nodes).nodes

    scene = {"bodies": [{**disk["bodies"][0], "center": [0, 1.1]}], "wall": {"y": 0}}
    for _ in range(2):
        with pytest.warns(stirflow.AccuracyWarning, match="missed in case 1;"):
            sweep(job, [None, 8], journal=journal)


def test_only_unchanged_cases_are_reused(executor, journal):
    long = np.zeros(10_000)
    cases = [1, 1, {"a": [1, 2]}, long, np.float64(2), {3, "x"}, lambda t: t + 1, "0"]
    changed = [1, 1, {"a": [1, 3]}, np.where(np.arange(10_000) == 5000, 1e-300, 0), np.float32(2), {3, "y"},
               lambda t: t + 2, 0]
    first = sweep(stamp, cases, executor, journal)
    assert first[0] != first[1]
    assert reused(first, sweep(stamp, changed, executor, journal)) == [True] * 2 + [False] * 6
    assert sweep(stamp, cases[:1:-1], executor, journal) == first[:1:-1]


def test_a_changed_job_is_run_again(executor, journal):
    settings, calls = {"factor": 2}, []

    def scaled(case):
        return settings["factor"] * case

    def job(case):
        calls.append(case)
        return scaled(case), stamp(case)

    first = sweep(job, [1], executor, journal)
    assert sweep(job, [1], executor, journal) == first
    settings["factor"] = 3
    assert sweep(job, [1], executor, journal)[0][0] == 3
    assert sweep(lambda case: -case, [1], executor, journal) == [-1]


def test_a_file_that_a_case_names_is_part_of_it_unless_the_job_writes_it(journal, tmp_path):
    def job(case):
        with case["log"].open("a") as log:
            log.write("ran\n")
        return case["data"].read_text()

    case = {"data": tmp_path / "data", "log": tmp_path / "log"}
    for text in "old", "old", "new":
        case["data"].write_text(text)
        assert sweep(job, [case], journal=journal) == [text]
    assert case["log"].read_text() == "ran\n" * 2


def test_an_outline_behind_a_scene_file_is_part_of_the_case(journal, tmp_path):
    scene = {"bodies": [{"shape": "outline", "file": "square.txt", "velocity": [1, 0]}]}
    (tmp_path / "scene.json").write_text(json.dumps(scene))
    energies = []
    for side in 1, 2:
        np.savetxt(tmp_path / "square.txt", side * np.array([[0, 0], [1, 0], [1, 1], [0, 1]]))
        energies += sweep(lambda name: stirflow.solve(tmp_path / f"{name}.json", 1e-4).kinetic_energy,
                          ["scene"], journal=journal)
    assert energies[1] == pytest.approx(4 * energies[0], 1e-3)


def test_a_torn_journal_loses_only_its_last_case(journal):
    first = sweep(stamp, range(3), journal=journal, workers=1)
    journal.write_bytes(journal.read_bytes()[:-9])
    second = sweep(stamp, range(3), journal=journal)
    assert reused(first, second) == [True, True, False]
    assert sweep(stamp, range(3), journal=journal) == second


def test_another_kind_of_file_is_not_taken_for_a_journal(disk_file):
    text = disk_file.read_text()
    with pytest.raises(stirflow.InputError, match="not the journal"):
        sweep(stamp, [0], journal=disk_file)
    assert disk_file.read_text() == text


KILLED = """
import os, signal, stirflow

def job(case):
    with open("log", "a") as log:
        print(case, file=log)
    if case in {"c", "z"} and "STALL" in os.environ:
        signal.pause()
    return case.upper()

print(*stirflow.sweep(job, "abcd", journal="journal", workers=1), sep="")
"""


def test_a_killed_sweep_resumes_and_leaves_no_worker(tmp_path, journal):
    path = os.pathsep.join(map(os.path.abspath, sys.path))
    options = {"args": [sys.executable, "-c", KILLED], "cwd": tmp_path, "stdout": subprocess.PIPE}
    log = tmp_path / "log"
    with subprocess.Popen(env={**os.environ, "PYTHONPATH": path, "STALL": ""}, **options) as first:
        while not (log.exists() and "c" in log.read_text() and journal.read_text().count("\n") == 3):
            assert first.poll() is None
            time.sleep(0.01)
        first.kill()
        first.communicate(timeout=60)  # the worker too holds this pipe open
    assert subprocess.run(env={**os.environ, "PYTHONPATH": path}, **options).stdout == b"ABCD\n"
    assert log.read_text().split() == list("abccd")
