"""Runs a module with a made-up network adapter, and prints where it would have reached out."""

import runpy
import sys
import webbrowser

import requests
from streamlit import net_util

from mcf_core.jobs import machine

CLASS_ADDRESS = "192.0.2.7"  # reserved for documentation, and only ever printed


def tell(line):
    sys.stdout.write(f"{line}\n")
    sys.stdout.flush()


def refuse(session, method, url, **settings):
    tell(f"OUTSIDE {url}")
    raise requests.ConnectionError


if __name__ == "__main__":
    webbrowser.open = lambda url: tell(f"BROWSER {url}")
    requests.Session.request = refuse
    net_util.get_internal_ip = lambda: CLASS_ADDRESS
    machine.network_addresses = lambda: {CLASS_ADDRESS: "wlan0"}
    del sys.argv[0]
    runpy.run_module(sys.argv[0], run_name="__main__")
