"""The package as a whole."""
import ast
import graphlib
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import stirflow


def modules_imported_by(path):
    imports = [node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.ImportFrom)]
    return {node.module or alias.name for node in imports if node.level for alias in node.names}


def test_imports_run_one_way():
    graph = {path.stem: modules_imported_by(path) for path in Path(stirflow.__file__).parent.glob("*.py")}
    assert "scene" in graph["flow"]
    graphlib.TopologicalSorter(graph).prepare()


def test_the_module_runs_the_command(disk_file):
    command = [sys.executable, "-m", "stirflow", "solve"]
    summary = json.loads(subprocess.check_output([*command, disk_file, "--json"]))
    assert summary["kinetic_energy"] == pytest.approx(np.pi / 2)
    assert subprocess.run([*command, "missing.json"], stderr=subprocess.DEVNULL).returncode == 2
