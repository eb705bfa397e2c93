"""This computer: its cores, its network addresses, and the priority and end of a process."""

import ipaddress
import math
import os
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

_OWN_CGROUPS, _CGROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
# How the adapters of containers, virtual machines and VPNs are commonly named.
_VIRTUAL = ("br-", "docker", "tailscale", "tun", "utun", "vbox", "veth", "vir", "vm", "wg")


def usable_cores() -> int:
    """The cores that this process may use: in a container or a cluster job, not all there are."""
    counts = [os.cpu_count() or 1, *_quotas()]
    with suppress(AttributeError):  # macOS has no affinity
        counts.append(len(psutil.Process().cpu_affinity()))
    return max(1, min(counts))


def _quotas() -> Iterator[int]:
    """Linux's limits on processor time, in cores, for this process's group and those above it."""
    try:
        lines = _OWN_CGROUPS.read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, path = line.split(":", 2)
        group = Path(path.lstrip("/"))
        # Version 1 has a tree for each controller, and version 2 has one tree without a name.
        files = ["cpu.cfs_quota_us", "cpu.cfs_period_us"] if controllers else ["cpu.max"]
        for level in (group, *group.parents):
            folder = _CGROUPS / controllers / level
            with suppress(OSError, ValueError):  # no such file, or the quota is "max"
                text = " ".join((folder / name).read_text() for name in files)
                quota, period = map(int, text.split())
                if quota > 0:
                    yield math.ceil(quota / period)


def lower_priority() -> None:
    """Give this process a low scheduling priority."""
    with suppress(OSError, psutil.Error):
        if sys.platform == "win32":
            psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
        else:
            os.nice(10)


def end_with(pid: int) -> None:
    """End this process as soon as the process `pid` has ended."""

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            psutil.Process(pid).wait()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def network_addresses() -> dict[str, str]:
    """This computer's IPv4 addresses, each with its adapter's name; the likeliest to work first.

    They are read from the adapters, so nothing is sent, and a room without internet will do.
    """
    try:
        adapters, states = psutil.net_if_addrs(), psutil.net_if_stats()
    except OSError:
        return {}
    ranked = []
    for name, entries in adapters.items():
        if name in states and not states[name].isup:
            continue
        for entry in entries:
            if entry.family != socket.AF_INET:
                continue
            address = ipaddress.ip_address(entry.address)
            if not address.is_loopback:
                penalties = name.lower().startswith(_VIRTUAL), address.is_link_local
                ranked.append((penalties, name, entry.address))
    return {address: name for _, name, address in sorted(ranked)}
