from mcf_core.ui.cache import Store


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
