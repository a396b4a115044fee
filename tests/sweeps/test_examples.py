"""The worked examples, as a user runs them."""
import os
import re
import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples/python"


def numbers_from(folder, script, *arguments):
    command = [sys.executable, "-W", "error::RuntimeWarning", EXAMPLES / script, *arguments]
    output = subprocess.check_output(command, cwd=folder, env={**os.environ, "MPLBACKEND": "agg"}, text=True)
    return [float(number) for number in re.findall(r"-?\d[-+.e\d]*", output)]


def test_the_lift_is_the_exact_one(tmp_path):
    difference, = numbers_from(tmp_path, "lift_against_angle.py")
    assert difference < 1e-9 and (tmp_path / "lift.png").exists()


def test_the_search_resumes_from_its_journal(tmp_path):
    best = numbers_from(tmp_path, "best_protocol.py", "1")
    journal = (tmp_path / "protocols.journal").read_text()
    assert best[2] > 0 and journal.count("\n") == 1 + 2 * 8  # no case failed
    assert numbers_from(tmp_path, "best_protocol.py", "1") == best
    assert (tmp_path / "protocols.journal").read_text() == journal
