from mcf_core import Options, solve
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.ui.cache import Store, cached_text, key_of


def test_a_full_store_forgets_what_was_used_longest_ago():
    store = Store(megabytes=3)
    for key in "abc":
        store.put(key, key, 2**20)
    store.get("a")
    store.put("d", "d", 2**20)
    assert [store.get(key) for key in "abcd"] == ["a", None, "c", "d"]


def test_an_entry_larger_than_the_store_stays_alone_until_the_next():
    store = Store(megabytes=1)
    store.put("small", 1, 10)
    store.put("huge", 2, 2**30)
    assert (store.get("small"), store.get("huge")) == (None, 2)
    store.put("next", 3, 10)
    assert store.get("huge") is None


def test_solutions_have_the_same_key_only_if_they_are_equal():
    network = examples()[FIRST].network
    first, again, other = (solve(network, Options(horizon=each)) for each in (6, 6, 7))
    assert key_of(solve, first) == key_of(solve, again) != key_of(solve, other)


def test_a_text_is_written_once_for_each_input_even_if_it_is_empty():
    written = []

    def dashes(count):
        written.append(count)
        return "-" * count

    assert [cached_text(dashes, count) for count in (2, 0, 2, 0)] == ["--", "", "--", ""]
    assert written == [2, 0]
