import subprocess
import sys
import time
from contextlib import suppress

import psutil

from benchmarks.local_app import ROOT

SERVER = """
import time
from mcf_core.jobs.background import Job
from tests.jobs.test_background import silent_work

job = Job(silent_work, (), print)
while not job.progress[1].isdigit():
    assert not job.wait(0.05)
print(job.progress[1], flush=True)
time.sleep(600)
"""


def silent_work(progress):
    progress(0, str(psutil.Process().pid))
    time.sleep(600)


def is_running(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def test_a_solve_ends_with_a_server_that_is_killed():
    with subprocess.Popen(
        [sys.executable, "-c", SERVER], cwd=ROOT, stdout=subprocess.PIPE
    ) as server:
        worker = psutil.Process(int(server.stdout.readline()))
        assert is_running(worker)
        server.kill()
    deadline = time.monotonic() + 30
    while is_running(worker) and time.monotonic() < deadline:
        time.sleep(0.05)
    outlived = is_running(worker)
    if outlived:
        worker.kill()
    assert not outlived
