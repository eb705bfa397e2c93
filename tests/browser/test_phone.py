"""The app on a phone's screen."""

import pytest
from playwright.sync_api import expect

from tests.browser.driving import settle, smallest_label
from tests.browser.pictures import figure

USER_AGENT = "Mozilla/5.0 (Linux; Android 14) AppleWebKit/537.36 Chrome/140.0 Mobile Safari/537.36"


@pytest.fixture
def phone(new_page):
    screen = {"width": 390, "height": 750}
    page = new_page(viewport=screen, is_mobile=True, has_touch=True, user_agent=USER_AGENT)
    page.goto("/")
    settle(page)
    return page


def choose_in_the_menu(page, text):
    page.get_by_test_id("stExpandSidebarButton").tap()
    choice = page.get_by_test_id("stSidebar").get_by_text(text, exact=True)
    choice.tap()
    expect(choice).not_to_be_in_viewport()
    settle(page)


def test_the_first_screen_shows_both_totals(phone):
    totals = phone.locator(".mcf-total strong")
    expect(totals).to_have_text(["18", "24"])
    for total in totals.all():
        expect(total).to_be_in_viewport(ratio=1)


def test_the_menu_closes_after_a_choice_and_the_layers_are_above_the_fold(phone):
    choose_in_the_menu(phone, "Flow-dependent")
    choose_in_the_menu(phone, "Layer graph")
    layers = figure(phone, "layer-graph")
    expect(layers.get_by_text("4 of 5").first).to_be_in_viewport()
    box, clock = layers.bounding_box(), phone.locator(".mcf-clock").bounding_box()
    assert box["y"] + 0.9 * box["height"] <= clock["y"]
    assert smallest_label(layers) >= 10


def test_the_numbers_of_step_by_step_are_legible(phone):
    phone.goto("/step-by-step?stage=5of14")
    settle(phone)
    expect(figure(phone, "step").get_by_text("k1 gets 2")).to_be_in_viewport()
    assert smallest_label(figure(phone, "step")) >= 10
