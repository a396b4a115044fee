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
