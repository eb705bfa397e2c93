from mcf_core.ui.learning.walk import Walk


def test_a_key_report_that_arrives_out_of_order_is_ignored():
    walk = Walk(14)
    walk.apply_key_report(8, at=1)
    walk.apply_key_report(6, at=3)
    walk.apply_key_report(7, at=2)
    assert walk.place == 7
    walk.apply_key_report(5, at=4)
    assert walk.place == 6
