"""Install from a wheel and from a git URL, outside the checkout, and use `mcf` there."""

import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.local_app import ROOT, app_process, free_port, launch_chromium
from scripts.run import CONSTRAINTS


def check(folder: Path) -> None:
    pip = [sys.executable, "-m", "pip", "--quiet"]
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", str(folder), str(ROOT)], check=True)
    subprocess.run([sys.executable, "-m", "venv", str(folder / "env")], check=True)
    commands = folder / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    example, mcf = ROOT / "assets/examples/after-figure-1.json", str(commands / "mcf")
    install = [str(commands / "pip"), "install", "--quiet", "--constraint", str(ROOT / CONSTRAINTS)]
    from_git = ["--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}"]
    for source in ([str(next(folder.glob("*.whl")))], from_git):
        subprocess.run([*install, *source], check=True)
        printed = subprocess.check_output([mcf, "solve", example], cwd=folder, text=True)
        if printed.split()[-2:] != ["total", "18"]:
            sys.exit(f"mcf solve printed:\n{printed}")
        port = free_port()
        with app_process(port, [mcf], folder), sync_playwright() as playwright:
            page = launch_chromium(playwright).new_page()
            page.goto(f"http://127.0.0.1:{port}")
            page.locator(".mcf-chart[data-drawn]").first.wait_for(timeout=120_000)
            # This page reads its text and pictures from docs/, which the wheel must carry.
            page.goto(f"http://127.0.0.1:{port}/model")
            page.get_by_test_id("stMain").locator(".katex").first.wait_for(timeout=120_000)
    print("mcf solve and mcf app work when installed from a wheel and from git.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        check(Path(scratch))
