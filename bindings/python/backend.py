"""Lets pip build the package (PEP 517 and 660) with CMake and the standard library alone, and so offline."""
from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shlex
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ["CMakeLists.txt", "LICENSE", "pyproject.toml", "bindings/python", "cli", "cmake", "include", "src",
           "tools/require"]
COMMAND = "stirflow"


def project_field(name: str) -> str:
    """A field of the project() call in CMakeLists.txt."""
    match = re.search(rf'project\([^)]*\b{name} (?:"([^"]*)"|(\S+))', (ROOT / "CMakeLists.txt").read_text())
    if not match:
        raise ValueError(f"CMakeLists.txt gives no {name}")
    return match[1] or match[2]


def metadata() -> bytes:
    template = (ROOT / "bindings/python/METADATA.in").read_text()
    return re.sub(r"@PROJECT_(\w+)@", lambda match: project_field(match[1]), template).encode()


def build_package(build: Path) -> Path:
    """Builds in a folder, and returns the folder there that holds the package."""
    subprocess.run(["sh", "tools/require", "--list", "library", "command"], cwd=ROOT, check=True)
    options = ["-DSTIR_PYTHON=ON", *shlex.split(os.environ.get("CMAKE_FLAGS", ""))]
    jobs = os.environ.get("JOBS", str(os.cpu_count() or 1))
    subprocess.run(["cmake", "-S", str(ROOT), "-B", str(build), *options], check=True)
    subprocess.run(["cmake", "--build", str(build), "-j", jobs, "--target", "stirflow_python"], check=True)
    return build / "python"


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def write_wheel(wheel_directory: str, files: dict[str, bytes], command: bytes) -> str:
    """The command is installed as it is, not behind a Python script, so that it starts at once."""
    release = f"stirflow-{project_field('VERSION')}"
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"{release}.dist-info"
    files[f"{release}.data/scripts/{COMMAND}"] = command
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: stirflow\nRoot-Is-Purelib: false\nTag: {tag}\n".encode())
    record = "".join(record_line(*item) for item in files.items()) + f"{info}/RECORD,,\n"
    files[f"{info}/RECORD"] = record.encode()

    wheel = Path(wheel_directory, f"{release}-{tag}.whl")
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name.endswith(f"/{COMMAND}") else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel.name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    # Beside the sources if it may be, where a compiler cache sees the same relative paths each time.
    parent = ROOT if os.access(ROOT, os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix="build-", dir=parent) as build:
        package = build_package(Path(build)) / "stirflow"
        files = {f"stirflow/{file.name}": file.read_bytes() for file in sorted(package.iterdir())}
    return write_wheel(wheel_directory, files, files[f"stirflow/{COMMAND}"])


def build_editable(wheel_directory: str, config_settings: object = None,
                   metadata_directory: object = None) -> str:
    """Puts what `make python` builds on the path."""
    folder = build_package(ROOT / "build")
    script = f'#!/bin/sh\nexec {shlex.quote(str(ROOT / "build" / COMMAND))} "$@"\n'
    return write_wheel(wheel_directory, {"stirflow.pth": os.fsencode(f"{folder}\n")}, os.fsencode(script))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    release = f"stirflow-{project_field('VERSION')}"
    sdist = Path(sdist_directory, f"{release}.tar.gz")
    with tarfile.open(sdist, "w:gz") as archive:
        for source in SOURCES:
            archive.add(ROOT / source, f"{release}/{source}",
                        filter=lambda entry: None if "__pycache__" in entry.name else entry)
        entry = tarfile.TarInfo(f"{release}/PKG-INFO")
        entry.size = len(metadata())
        archive.addfile(entry, io.BytesIO(metadata()))
    return sdist.name
