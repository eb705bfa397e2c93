"""Flow and share on the selected arc's copies, and the ties between those of one step."""

import numpy as np

from mcf_core.captions.arcs import flow_of_share
from mcf_core.figures import style
from mcf_core.figures.layers.choice import Page
from mcf_core.figures.layers.geometry import Plan
from mcf_core.figures.layers.sheet import Order, Sheet, line_look, text_look
from mcf_core.network import Ints
from mcf_core.quantities import entry_steps
from mcf_core.wording import is_small


def add_numbers(sheet: Sheet, plan: Plan) -> None:
    commodity, use = plan.layer.commodity, sheet.uses[sheet.arc]
    for page in sheet.pages:
        for step in _numbered_steps(sheet, page).tolist():
            flow, share = (
                each[commodity, step - sheet.steps[0]] for each in (use.flows, use.shares)
            )
            text = flow_of_share(sheet.solution, flow, share)
            room = 90 if sheet.static and not is_small(sheet.network) else sheet.column
            if " " in text and 6.6 * len(text) + 12 > room:
                # On a large network, a share that is used in full is not said twice.
                used, _, rest = text.partition(" ")
                once = rest == f"of {used}" and not is_small(sheet.network)
                sheet.numbers_are_tall = True
                text = used if once else f"{used}<br>{rest}"
            size = 13 if "<br>" in text or sheet.column < 70 else 16 if sheet.column > 90 else 14
            font = {"size": size, "color": style.INK, "weight": 700 if flow else 400}
            frame = style.colour(commodity) if flow or share else style.FAINT
            look = {
                "mode": "text",
                "name": "numbers",
                "textfont": font,
                "meta": {"boxed": frame},
            }
            spot = sheet.moved(plan.arrows[sheet.arc].label, np.array([step]), page)
            copy = [[commodity, sheet.arc, step]]
            during = page.first, page.last
            sheet.scene.add(
                Order.NUMBERS, look, spot, plan.level, during, text=[text], customdata=copy
            )


def add_ties(sheet: Sheet, page: Page) -> None:
    tied = [plan for plan in sheet.plans if sheet.arc in plan.arrows]
    if not tied:
        return
    steps = _numbered_steps(sheet, page)
    spots = sheet.moved(tied[0].arrows[sheet.arc].label, steps, page)
    stores = sheet.net.storage[sheet.net.tail[sheet.arc]] or sheet.solution.options.storage
    if sheet.roomy and not (sheet.static or stores or sheet.numbers_are_tall):
        look = text_look("middle center", 13) | {"name": "tie steps"}
        texts, during = [f"θ = {step:,}" for step in steps], (page.first, page.last)
        sheet.scene.add(
            Order.WORDS, look, spots + np.array([0, 19]), tied[0].level, during, text=texts
        )
    if len(tied) > 1:
        look = line_look(style.MUTED, 1.2, "dot") | {"name": "ties"}
        levels = [tied[0].level, tied[-1].level]
        sheet.scene.add(Order.TIES, look, np.stack([spots] * 2, 1), levels, (page.first, page.last))


def _numbered_steps(sheet: Sheet, page: Page) -> Ints:
    transit = sheet.net.transit[sheet.arc]
    stop = page.stop + 1 if sheet.static or transit == 0 else page.stop
    return np.arange(page.start, min(stop, int(entry_steps(sheet.solution)[sheet.arc])))
