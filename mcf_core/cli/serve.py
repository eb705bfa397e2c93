"""`mcf app`: start the Streamlit app from any folder."""

import argparse
import os
import runpy
import socket
import sys
from typing import Any

from mcf_core.errors import InputError
from mcf_core.jobs import background
from mcf_core.support.locations import APP_ROOT


def register(commands: Any) -> None:
    parser = commands.add_parser("app", help="open the app in a browser")
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on (default: this machine only; 0.0.0.0 serves a class)",
    )
    parser.add_argument("--port", type=int, help="the port (default: the first free from 8501)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--time-limit",
        type=float,
        default=background.time_limit(),
        metavar="SECONDS",
        help="stop any one solve after this long (default: %(default)g)",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    if args.port is not None and not 0 < args.port < 2**16:
        raise InputError(f"--port is {args.port}. Give a number from 1 to 65535.")
    _require_free(args.host, args.port or 0)
    flags = [f"--server.address={args.host}"]
    if args.port is not None:
        flags.append(f"--server.port={args.port}")
    if args.no_browser:
        flags.append("--server.headless=true")
    elif os.environ.get("BROWSER"):
        # Streamlit takes Linux without a display to have no browser, but remote editors name one.
        flags.append("--server.headless=false")
    if not args.time_limit > 0:
        raise InputError(f"--time-limit is {args.time_limit:g}. Give a number of seconds above 0.")
    os.environ["MCF_TIME_LIMIT"] = str(args.time_limit)
    sys.argv = ["streamlit", "run", str(APP_ROOT / "app.py"), *flags]
    runpy.run_module("streamlit", run_name="__main__")
    return 0


def _require_free(host: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except (OSError, UnicodeError) as error:
        raise InputError(
            f"Cannot listen on {host}{f', port {port}' if port else ''}: {error}. "
            "Choose another --host or --port."
        ) from None
