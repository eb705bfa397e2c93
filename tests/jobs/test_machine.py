import os
import socket
import subprocess
import sys
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from mcf_core.jobs import machine


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        (None, {}, 16),
        ("0::/", {"cpu.max": "max 100000"}, 16),
        ("0::/", {"cpu.max": "200000 100000"}, 2),
        ("0::/", {"cpu.max": "50000 100000"}, 1),
        ("0::/", {"cpu.max": "3200000 100000"}, 16),
        ("0::/hub/ann", {"hub/cpu.max": "250000 100000", "hub/ann/cpu.max": "max 100000"}, 3),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 16),
        (
            "5:memory:/docker/1\n4:cpu,cpuacct:/docker/1",
            {"cpu,cpuacct/cpu.cfs_quota_us": "400000", "cpu,cpuacct/cpu.cfs_period_us": "100000"},
            4,
        ),
    ],
)
def test_cores_heed_affinity_and_quotas(monkeypatch, tmp_path, groups, files, cores):
    for name, text in (files | ({"own": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    monkeypatch.setattr(machine, "_OWN_CGROUPS", tmp_path / "own")
    monkeypatch.setattr(machine, "_CGROUPS", tmp_path)
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(machine.psutil, "Process", lambda: Mock(cpu_affinity=lambda: range(16)))
    assert machine.usable_cores() == cores


@pytest.mark.skipif(sys.platform != "linux", reason="Linux's own calls check the answers")
def test_a_real_process_counts_its_one_core_and_gives_way():
    program = """
import os
from mcf_core.jobs import machine
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
machine.lower_priority()
print(machine.usable_cores(), os.nice(0))
"""
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed.split() == ["1", str(min(19, os.nice(0) + 10))]


def test_windows_gets_a_lower_priority_class(monkeypatch):
    psutil = Mock(Error=OSError)
    monkeypatch.setattr(machine, "psutil", psutil)
    monkeypatch.setattr(machine, "sys", SimpleNamespace(platform="win32"))
    machine.lower_priority()
    psutil.Process().nice.assert_called_once_with(psutil.BELOW_NORMAL_PRIORITY_CLASS)


def test_the_rooms_network_comes_before_virtual_ones(monkeypatch):
    adapters = {
        "lo": "127.0.0.1",
        "docker0": "198.51.100.1",
        "eth0": "203.0.113.5",
        "eth1": "169.254.3.4",
        "wlan0": "192.0.2.7",
    }
    six = SimpleNamespace(family=socket.AF_INET6, address="fe80::1")
    entries = {
        name: [six, SimpleNamespace(family=socket.AF_INET, address=address)]
        for name, address in adapters.items()
    }
    states = {name: SimpleNamespace(isup=name != "eth0") for name in adapters}
    monkeypatch.setattr(machine.psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(machine.psutil, "net_if_stats", lambda: states)
    assert list(machine.network_addresses().values()) == ["wlan0", "eth1", "docker0"]
