"""The order of pages. `PATIENCE` only ends a test that would hang."""

import threading

import pytest

from mcf_core.ui import turns

PATIENCE = 60


@pytest.fixture(autouse=True)
def endless_turns(monkeypatch):
    monkeypatch.setattr(turns, "_LONGEST_TURN_SECONDS", 10 * PATIENCE)


def queued(page):
    """A thread that has joined the queue."""
    before = turns._last
    thread = threading.Thread(target=turns.in_turn()(page), daemon=True)
    thread.start()
    while turns._last is before:
        thread.join(0.001)
    return thread


def finishes(thread):
    thread.join(PATIENCE)
    return not thread.is_alive()


def test_pages_run_in_the_order_in_which_they_were_asked_for():
    order = []
    with turns.in_turn():
        threads = [queued(lambda place=place: order.append(place)) for place in range(20)]
        assert not order
    assert all(map(finishes, threads))
    assert order == list(range(20))


def test_a_page_that_fails_passes_the_turn_on():
    with pytest.raises(ZeroDivisionError), turns.in_turn():
        following = queued(lambda: None)
        raise ZeroDivisionError
    assert finishes(following)


def test_a_page_that_waits_holds_up_nobody():
    with turns.in_turn():
        turns.step_aside()
        assert finishes(queued(lambda: None))


def test_a_slow_page_loses_its_turn(monkeypatch):
    monkeypatch.setattr(turns, "_LONGEST_TURN_SECONDS", 0.01)
    with turns.in_turn():
        assert finishes(queued(lambda: None))
