from mcf_core.ui.learning.walk import Walk


def test_a_report_of_keys_that_was_overtaken_moves_nothing():
    walk = Walk(14)
    walk.hear_keys(8, at=1)
    walk.hear_keys(6, at=3)
    walk.hear_keys(7, at=2)
    assert walk.place == 7
    walk.hear_keys(5, at=4)
    assert walk.place == 6
