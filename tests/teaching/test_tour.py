"""The tour's numbers, worked by hand: bottlenecks 6 and 10 on an arc of 8, with T = 6."""

import re
from dataclasses import replace

import pytest

from mcf_core import Options
from mcf_core.teaching.tour import cards, changeable_arc, changed_stage, last_answer, wider_arc
from tests.cases import network_of
from tests.ui.driving import go_to, open_app, panels, text_of

ASKING = [card for card in cards() if card.question]


def press(app, label):
    return next(each for each in app.button if each.label == label).click().run()


def test_the_sums_on_the_cards_match_those_worked_by_hand():
    told = " ".join(card.text for card in cards()).replace("*", "")
    sums = [
        "path bottleneck, is 6",
        "steps 0–2",
        "3 × 6 = 18",
        "6 + 10 = 16",
        "3 of the 8",
        "k2's is 5",
    ]
    sums += ["k1's 3 lie idle", "total is 29", "8 + 8 + 8 + 8 + 6 = 38", "9 more"]
    assert [each for each in sums if each not in told] == []
    assert [card.question.answer for card in ASKING] == ["3", "5", "38"]


@pytest.mark.parametrize("card", ASKING, ids=lambda card: card.title)
def test_a_questions_figure_does_not_show_its_answer(card):
    def numbers_in(stage):
        texts = [text for panel in stage.panels for text in (*panel.above, *panel.below)]
        for panel in stage.panels:
            texts += [(trace.get("text"), trace.get("hovertext")) for trace in panel.figure.data]
        return re.findall(r"(?<![\w#])\d+", str(texts))

    question = card.question
    assert question.answer in numbers_in(card.stage)
    assert question.answer not in numbers_in(question.stage)
    assert question.answer in question.choices
    assert len(question.choices) == 4


def test_on_the_last_card_a_wider_arc_delivers_less():
    wider = changed_stage(replace(changeable_arc(), capacity=10.0))
    # Shares of 4 and 4, for 3 and 4 departures: less than the 29 before.
    assert "<strong>28</strong>" in wider.panels[0].above[0]
    assert "falls from 29 to 28" in last_answer(wider_arc())


def test_a_guess_is_marked_and_the_users_problem_stays():
    own, options = network_of([("s", "t", 4, 1)], [("s", "t")]), Options(horizon=3)
    app = open_app("tour", own, options)
    for _ in range(3):
        press(app, "Next →")
    assert "Not 4." in text_of(press(app, "4"))
    assert "Not 4." not in text_of(press(press(app, "← Back"), "Show me"))
    assert "Right." in text_of(press(press(app, "Next →"), "5"))
    for label in ("Next →", "Show me", "Next →", "Next →"):
        press(app, label)
    assert "<strong>29</strong>" in panels(app)["network-flow"]["above"][0]
    assert "falls from 29 to 28" in text_of(press(app, "Show me"))
    assert "<strong>28</strong>" in panels(app)["network-flow"]["above"][0]
    app.main.slider[0].set_value(6).run()
    assert "With your settings, proportional sharing delivers 29." in text_of(app)
    assert "<strong>29</strong>" in panels(app)["network-flow"]["above"][0]
    assert (app.session_state["network"], app.session_state["options"]) == (own, options)
    assert "Total: 12 " in text_of(go_to(app, "overview"))
