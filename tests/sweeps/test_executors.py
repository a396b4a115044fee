"""Sweeps on a Dask cluster and under MPI, both confined to this machine's loopback interface."""
import os
import signal
import subprocess
import sys

import numpy as np
import pytest
from distributed import Client, LocalCluster

import stirflow


def disk_of(radius):
    return {"bodies": [{"shape": "circle", "center": [0, 0], "radius": radius, "velocity": [1, 0]}]}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0",
                      worker_dashboard_address="127.0.0.1:0", scheduler_kwargs={"dashboard": False},
                      local_directory=tmp_path_factory.mktemp("dask")) as cluster, Client(cluster) as client:
        yield client


def test_dask_loses_nothing_with_a_worker(client, tmp_path):
    killed = str(tmp_path / "killed")

    def job(scene):
        flow = stirflow.solve(scene)
        if flow.kinetic_energy > 10 and not os.path.exists(killed):
            os.mkdir(killed)
            os.kill(os.getpid(), signal.SIGKILL)
        return flow.kinetic_energy

    radii = np.arange(1, 9)
    cases = [*(stirflow.Scene(disk_of(radius)) for radius in radii), disk_of(-1)]
    *energies, refused = stirflow.sweep(job, cases, client.get_executor(), tmp_path / "journal")
    assert os.path.exists(killed)
    assert energies == pytest.approx(np.pi / 2 * radii ** 2)
    assert isinstance(refused, stirflow.InputError)


def test_dask_runs_equal_cases_apart_and_leaves_them_as_they_are(client):
    first, second = stirflow.sweep(lambda case: (case, os.urandom(8)), [(len, "abc")] * 2, client)
    assert first[0] == (len, "abc") and first[1] != second[1]


UNDER_MPI = """
import math
import stirflow
from mpi4py import MPI
from mpi4py.futures import MPIPoolExecutor

def job(radius):
    disk = {"shape": "circle", "center": [0, 0], "radius": radius, "velocity": [1, 0]}
    return MPI.COMM_WORLD.rank, stirflow.solve({"bodies": [disk]}).kinetic_energy

if __name__ == "__main__":
    with MPIPoolExecutor() as executor:
        refused, *results = stirflow.sweep(job, range(9), executor)
    assert isinstance(refused, stirflow.InputError)
    for radius, (rank, energy) in enumerate(results, 1):
        assert rank > 0 and math.isclose(energy, math.pi / 2 * radius ** 2)
    print(len(results), "right")
"""
ONE_MACHINE = {"OMPI_MCA_plm": "isolated", "OMPI_MCA_oob_tcp_if_include": "lo", "OMPI_MCA_pml": "ob1",
               "OMPI_MCA_btl": "self,vader", "OMPI_MCA_osc": "sm", "OMPI_MCA_mpi_yield_when_idle": "1",
               "OMPI_MCA_rmaps_base_oversubscribe": "1", "HWLOC_COMPONENTS": "-gl"}


def confinement():
    """mpiexec listens on all interfaces, whichever it uses. If the system allows, it has only loopback."""
    own_network = ["unshare", "--net", "--map-root-user", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]
    return own_network if subprocess.run([*own_network, "true"]).returncode == 0 else []


def test_mpi(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(UNDER_MPI)
    command = [*confinement(), "mpiexec", "--allow-run-as-root", "-n", "3", sys.executable, "-m",
               "mpi4py.futures", script]
    output = subprocess.check_output(command, env={**os.environ, **ONE_MACHINE}, timeout=300)
    assert output == b"8 right\n"
