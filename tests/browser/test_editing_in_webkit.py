"""The canvas in WebKit, the engine of Safari, which measures enlarged elements in its own way."""

import pytest
from selenium.webdriver.common.actions.action_builder import ActionBuilder

from tests.browser.driving import running_app
from tests.browser.other_browsers import webkit


def box_of(browser, selector):
    return browser.wait_for(
        f"document.querySelector({selector!r})?.getBoundingClientRect().toJSON()"
    )


def centre_of_new_node(browser):
    box = box_of(browser, "g[data-id=v1] .node")
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_in_presentation_clicks_land_under_the_pointer_and_panning_selects_nothing(tmp_path):
    with webkit(tmp_path) as browser, running_app() as url:
        browser.goto(f"{url}/network?present=1")
        browser.find("p", "Total: 18")
        browser.wait_for(
            "document.querySelector('.mcf-canvas .node')?.getBoundingClientRect().width > 40"
        )
        frame = box_of(browser, ".mcf-canvas .frame")
        x, y = int(frame["x"] + frame["width"] / 2), int(frame["y"] + 40)
        actions = ActionBuilder(browser.driver)
        actions.pointer_action.move_to_location(x, y).click().click()
        actions.perform()
        assert centre_of_new_node(browser) == pytest.approx((x, y), abs=3)

        actions = ActionBuilder(browser.driver)
        actions.pointer_action.move_to_location(x - 200, y).pointer_down()
        for step in range(1, 5):
            actions.pointer_action.move_to_location(x - 200 + 50 * step, y + 60 * step)
        actions.pointer_action.pointer_up()
        actions.perform()
        assert centre_of_new_node(browser) == pytest.approx((x + 200, y + 240), abs=3)
        assert browser.evaluate("String(getSelection())") == ""
