from dataclasses import replace

import psutil
from playwright.sync_api import expect

from mcf_core import write_network
from mcf_core.examples.generator import generate
from tests.browser.driving import go_to, pick_mode, set_horizon, settle, upload


def test_a_large_solve_can_be_cancelled_while_another_client_works(new_page):
    page, other = new_page(), new_page()
    page.goto("/")
    settle(page)
    pick_mode(page, "Flow-dependent")
    set_horizon(page, 2_000_000)
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_text("Dividing the arcs")).to_be_visible()
    worker = the_worker()
    other.goto("/")
    expect(other.get_by_text("Total: 18 ")).to_be_visible()
    assert worker.is_running()
    page.get_by_role("button", name="Cancel").click()
    worker.wait(timeout=20)
    expect(page.get_by_role("button", name="Run")).to_be_visible()
    set_horizon(page, 6)
    expect(page.get_by_text("Total: 24 ")).to_be_visible()


def the_worker():
    children = psutil.Process().children(True)
    (worker,) = (each for each in children if "mcf_core.jobs.background" in command_of(each))
    return worker


def command_of(process):
    return process.as_dict(["cmdline"], [])["cmdline"]


def test_a_solve_goes_on_through_other_pages_and_a_reload(page):
    page.goto("/?sharing=flow-dependent&T=2000000")
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_text("Dividing the arcs")).to_be_visible()
    worker = the_worker()
    # Held still, it cannot finish before the test has looked, however fast the machine is.
    worker.suspend()
    go_to(page, "The model")
    card = page.locator(".st-key-solve-card")
    expect(card.get_by_role("progressbar")).to_be_in_viewport()
    page.reload()
    expect(card.get_by_role("progressbar")).to_be_in_viewport()
    worker.resume()
    card.get_by_role("button", name="Cancel").click()
    worker.wait(timeout=20)
    expect(card).to_have_count(0)


def test_a_solve_that_ends_on_another_page_leads_back_to_its_result(page):
    page.goto("/export?sharing=flow-dependent&T=5000")
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_role("button", name="Cancel")).to_be_visible()
    worker = the_worker()
    worker.suspend()
    go_to(page, "The model")
    worker.resume()
    page.get_by_role("link", name="Solved. See it on For papers and slides").click()
    settle(page)
    expect(page.get_by_role("heading", name="For papers and slides")).to_be_visible()
    expect(page.get_by_role("button", name="Run")).to_have_count(0)
    expect(page.locator(".st-key-solve-card")).to_have_count(0)


def test_stop_keeps_the_best_flow_so_far_for_this_client_alone(new_page, tmp_path):
    """The proof of this congested grid takes many minutes, unless demands limit its flow."""
    grid = generate(12, 18, 18, 20, True)
    unlimited = [replace(each, demand=None) for each in grid.commodities]
    write_network(grid.replace(horizon=72, commodities=unlimited), tmp_path / "grid.json")
    page, other = new_page(), new_page()

    def ask_for_the_optimum(client):
        client.goto("/model")
        settle(client)
        upload(client, [tmp_path / "grid.json"])
        pick_mode(client, "Optimal")
        go_to(client, "For papers and slides")
        return client.get_by_role("button", name="Run")

    ask_for_the_optimum(page).click()
    panel = page.locator(".st-key-solve-here")
    expect(panel.get_by_text("Best total so far")).to_be_visible(timeout=120_000)
    expect(panel.locator(".mark-line path")).to_have_count(2)
    panel.get_by_role("button", name="Stop").click()
    expect(page.get_by_role("button", name="Run again")).to_be_visible(timeout=120_000)
    go_to(page, "Network")
    expect(page.get_by_text("Best so far: ")).to_be_visible()
    expect(ask_for_the_optimum(other)).to_be_visible()
    expect(other.get_by_text("it waits for you")).to_be_visible()
