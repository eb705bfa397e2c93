import psutil
from playwright.sync_api import expect

from tests.browser.driving import pick_mode, set_horizon, settle


def test_a_large_solve_can_be_cancelled_while_another_client_works(new_page):
    page, other = new_page(), new_page()
    page.goto("/")
    settle(page)
    pick_mode(page, "Flow-dependent")
    set_horizon(page, 2_000_000)
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_text("Dividing the arcs")).to_be_visible()
    (worker,) = (
        each for each in psutil.Process().children(True) if "mcf_core.workers" in command_of(each)
    )
    other.goto("/")
    expect(other.get_by_text("Total: 18 ")).to_be_visible()
    assert worker.is_running()
    page.get_by_role("button", name="Cancel").click()
    worker.wait(timeout=20)
    expect(page.get_by_role("button", name="Run")).to_be_visible()
    set_horizon(page, 6)
    expect(page.get_by_text("Total: 24 ")).to_be_visible()


def command_of(process):
    return process.as_dict(["cmdline"], [])["cmdline"]
