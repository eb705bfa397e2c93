"""Firefox and WebKit behind one small interface. Both come from the system's packages."""

import os
import shutil
import subprocess
import time
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

import pytest
from PIL import Image

from benchmarks.local_app import free_port

_PATIENCE_SECONDS = 120
# These keep Firefox from contacting anything but the app.
_FIREFOX_PREFERENCES = {
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.region.network.url": "",
    "browser.safebrowsing.downloads.enabled": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "toolkit.telemetry.enabled": False,
}


class Browser:
    """What the clients of Marionette and Selenium have in common. `driver` is the client itself."""

    def __init__(self, driver, goto, evaluate, screenshot):
        self.driver, self.goto = driver, goto
        self._evaluate, self._screenshot = evaluate, screenshot

    def evaluate(self, expression):
        return self._evaluate(f"return {expression}")

    def wait_for(self, expression):
        """The expression's first value that is true."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not (value := self.evaluate(expression)):
            assert time.monotonic() < deadline, f"Still false: {expression}"
            time.sleep(0.1)
        return value

    def find(self, selector, text=""):
        """The last visible element that matches and contains the text, once there is one."""
        return self.wait_for(
            f"[...document.querySelectorAll({selector!r})].findLast((each) => "
            f"each.textContent.includes({text!r}) && each.getBoundingClientRect().width"
            " && !each.closest('[inert]'))"
        )

    def screenshot(self):
        return Image.open(BytesIO(self._screenshot())).convert("RGB")


def _require(program, package):
    """A missing browser fails in CI, which installs it, and skips the test elsewhere."""
    if not program:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop(f"This browser was not tested. It needs Debian's package {package}.")
    return str(program)


@contextmanager
def firefox(folder):
    program = _require(shutil.which("firefox-esr") or shutil.which("firefox"), "firefox-esr")
    from marionette_driver.marionette import Marionette

    with pytest.MonkeyPatch.context() as patch:
        # Without it, Firefox ignores the preference for its settings server.
        patch.setenv("MOZ_REMOTE_SETTINGS_DEVTOOLS", "1")
        driver = Marionette(
            bin=program,
            port=free_port(),
            headless=True,
            prefs=_FIREFOX_PREFERENCES,
            workspace=str(folder),
            gecko_log=str(folder / "firefox.log"),
        )
    try:
        driver.start_session()
        driver.set_window_rect(width=1366, height=850)
        yield Browser(
            driver,
            driver.navigate,
            lambda script: driver.execute_script(script, sandbox=None),
            lambda: driver.screenshot(format="binary", full=False),
        )
    finally:
        driver.cleanup()


@contextmanager
def _virtual_display():
    """Xvfb chooses a free display itself, so that tests can run side by side."""
    command = [_require(shutil.which("Xvfb"), "xvfb"), "-displayfd", "1"]
    screen = ["-screen", "0", "1400x900x24", "-nolisten", "tcp"]
    with subprocess.Popen([*command, *screen], stdout=subprocess.PIPE, text=True) as process:
        try:
            yield f":{int(process.stdout.readline())}"
        finally:
            process.terminate()


@contextmanager
def webkit(folder):
    program = _require(shutil.which("WebKitWebDriver"), "webkit2gtk-driver")
    mini_browser = next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser"), None)
    from selenium import webdriver

    options = webdriver.WebKitGTKOptions()
    options.binary_location = _require(mini_browser, "webkit2gtk-driver")
    options.add_argument("--automation")
    options.add_argument("--enable-dns-prefetching=false")
    with _virtual_display() as display:
        variables = os.environ | {"DISPLAY": display, "GDK_BACKEND": "x11", "HOME": str(folder)}
        service = webdriver.WebKitGTKService(executable_path=program, env=variables)
        with webdriver.WebKitGTK(options=options, service=service) as driver:
            driver.set_window_size(1366, 850)
            yield Browser(driver, driver.get, driver.execute_script, driver.get_screenshot_as_png)
