import json

import numpy as np
import pandas as pd

from mcf_core.figures import style
from mcf_core.figures.description import described, table_for_browser
from mcf_core.figures.stage import Panel, Stage


def figure_with(table):
    return described(style.figure([], height=100), "Flow on <a>", "It is 4 & rising.", table)


def test_a_stage_sends_title_and_summary_but_does_not_build_the_table():
    stage = Stage([Panel("flow", figure_with(lambda step: 1 / 0))])
    (panel,) = json.loads(stage.to_json())["panels"]
    assert (panel["title"], panel["summary"]) == ("Flow on <a>", "It is 4 & rising.")
    assert set(panel["figure"]) == {"data", "layout"}


def test_a_table_is_built_for_the_step_with_numbers_for_reading():
    def table(step):
        columns = {"arc": ["x → y", "007"], "step": [step, step + 1], "flow": [1234.5, np.nan]}
        return pd.DataFrame(columns | {"capacity": [np.inf, 0.1 + 0.2], "full": [False, True]})

    assert table_for_browser(figure_with(table), 3) == {
        "columns": ["arc", "step", "flow", "capacity", "full"],
        "numeric": [False, True, True, True, True],
        "rows": [["x → y", "3", "1,234.5", "unlimited", "no"], ["007", "4", "", "0.3", "yes"]],
        "note": "",
    }


def test_a_long_table_says_that_it_is_cut():
    sent = table_for_browser(figure_with(lambda step: pd.DataFrame({"step": range(5_000)})), 0)
    assert len(sent["rows"]) == 2_000
    assert sent["note"] == "These are the first 2,000 of 5,000 rows."
