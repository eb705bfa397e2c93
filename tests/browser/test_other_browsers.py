"""One short journey each in Firefox and in WebKit, the engine of Safari."""

import pytest

from tests.browser.driving import running_app
from tests.browser.other_browsers import firefox, webkit

PRIMARY_COLOUR = (0x00, 0x63, 0xA0)


def expect_drawn(browser, figure, text):
    assert browser.find(f".mcf-chart[data-drawn][data-name={figure}] .main-svg text", text)


def colour_of_the_clocks_thumb(browser):
    """At step 0 the thumb is at the slider's left end. The pixel lies above the track."""
    box = browser.evaluate(
        "document.querySelector('.mcf-clock input').getBoundingClientRect().toJSON()"
    )
    return browser.screenshot().getpixel((box["x"] + 9, box["y"] + box["height"] / 2 - 5))


@pytest.mark.parametrize("launch", [firefox, webkit])
def test_from_the_first_screen_to_the_layers(launch, tmp_path):
    with launch(tmp_path) as browser, running_app() as url:
        browser.goto(url)
        expect_drawn(browser, "network-flow", "k1 uses 0 of 2")
        expect_drawn(browser, "rival-flow", "k2 uses 5 of 5")
        assert colour_of_the_clocks_thumb(browser) == pytest.approx(PRIMARY_COLOUR, abs=8)

        for _ in range(2):
            browser.find("[aria-label='Step forward']").click()
        expect_drawn(browser, "network-flow", "k1 uses 2 of 2")
        browser.find(".mcf-announcer", "Step 2.")

        browser.find('[data-testid="stSidebar"] label', "Flow-dependent").click()
        browser.find("p", "Total: 24")
        browser.find("header a", "Layer graph").click()
        expect_drawn(browser, "layer-graph", "4 of 5")
        browser.find(".mcf-clock output", "θ = 2 of 6")

        browser.find("header a", "Network").click()
        browser.find(".mcf-canvas svg text", "s1")
