"""Runs the examples in README.md and docs/*.md, after `make all python octave`.

Each page runs in a scratch copy of the repository's root, block by block, by the language on the fence:

    sh              run by bash; lines that build or install, which the other checks cover, are left out
    json            solved as a scene
    c               built and run, if it has a main
    python, octave  joined, and run as one script after the page's other blocks

A file name after the language saves the block under that name for later ones, and `skip` leaves it out.
"""
import os
import re
import shutil
import subprocess
import sys
from collections import namedtuple
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^( *)```(.*)\n((?:.*\n)*?)\1```$", re.MULTILINE)
SETUP_LINE = re.compile(r"^(make|sudo|git|apt|apt-get|cmake|pip|\S*python3 -m (pip|venv)|cd stirflow|"
                        r"bash \.ci/run)\b(.*\\\n)*.*$", re.MULTILINE)
SCRIPTS = {"python": ("page.py", [sys.executable, "-W", "error::RuntimeWarning"]),
           "octave": ("page.m", ["octave-cli", "--norc", "--no-history", "--path", "build/octave"])}
ALIASES = {"bash": "sh", "matlab": "octave"}

Block = namedtuple("Block", "language file text")


def blocks_of(markdown):
    for indent, info, text in FENCE.findall(markdown):
        language, *words = info.split() or ["text"]
        if "skip" not in words:
            text = re.sub(f"(?m)^{indent}", "", text)
            yield Block(ALIASES.get(language, language), words[0] if words else None, text)


class Scratch:
    def __init__(self, folder):
        self.folder = folder
        for name in ("examples", "docs", "schema"):
            shutil.copytree(ROOT / name, folder / name)
        (folder / "build").mkdir()
        for name in ("stirflow", "python", "octave"):
            (folder / "build" / name).symlink_to(BUILD / name)
        subprocess.run(["cmake", "--install", BUILD, "--prefix", folder / "prefix"], check=True,
                       stdout=subprocess.DEVNULL)
        lib = next((folder / "prefix").rglob("libstirflow.so")).parent
        self.environment = dict(os.environ, MPLBACKEND="agg", PYTHONPATH=str(BUILD / "python"),
                                PKG_CONFIG_PATH=str(lib / "pkgconfig"), LD_LIBRARY_PATH=str(lib),
                                PATH=os.pathsep.join([str(folder / "prefix/bin"),
                                                      os.path.dirname(sys.executable), os.environ["PATH"]]))

    def run(self, text, *command):
        done = subprocess.run(command, cwd=self.folder, env=self.environment, stdin=subprocess.DEVNULL,
                              capture_output=True, text=True, errors="replace", timeout=300)
        assert done.returncode == 0, f"{text}\n{done.stdout[-2000:]}\n{done.stderr[-2000:]}"

    def shell(self, text, script):
        self.run(text, "bash", "-e", "-o", "pipefail", "-c", script)

    def save(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def try_block(self, block):
        if block.file:
            self.save(block.file, block.text)
        if block.language == "sh":
            self.shell(block.text, SETUP_LINE.sub("", block.text))
        elif block.language == "json":
            self.run(block.text, "stirflow", "solve", block.file or self.save("block.json", block.text))
        elif block.language == "c" and "main(" in block.text:
            self.save("block.c", block.text)
            self.shell(block.text, "cc -Wall -Werror block.c $(pkg-config --cflags --libs stirflow_io) -lm "
                                   "-o block && ./block")


def run_page(markdown, folder):
    blocks = list(blocks_of(markdown))
    scratch = Scratch(folder)
    for block in blocks:
        scratch.try_block(block)
    for language, (name, command) in SCRIPTS.items():
        script = "\n".join(block.text for block in blocks if block.language == language)
        if script:
            scratch.run(script, *command, scratch.save(name, script))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_examples_run(page, tmp_path):
    run_page(page.read_text(encoding="utf-8"), tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text(encoding="utf-8")))
    links = re.findall(r'(?:\]\(|src=")(?!\w+:)([^)"#\s]+)', prose)
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("language, text", [
    ("sh", "false | true\ntrue"), ("json", '{"bodys": []}'), ("python", "import stirflow; stirflow.none"),
    ("octave", "error('wrong')"), ("c", "int main(void) { return 1; }")])
def test_a_wrong_example_is_caught(language, text, tmp_path):
    with pytest.raises(AssertionError):
        run_page(f"```{language}\n{text}\n```\n", tmp_path)
