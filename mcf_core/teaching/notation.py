"""The paper and its symbols, introduced wherever a page or a printed sheet first uses them."""

PAPER = "Khanal, Pyakurel, Dhamala and Dempe (2022), doi 10.3390/IOCA2021-10904"
ARC_SYMBOLS = (
    "An arc's capacity u is the most that can enter it in one step, and its transit time τ is the "
    "number of steps that it takes to cross."
)


def notation(horizon: int | None) -> str:
    """The meaning of the symbols, as plain text. A static problem has no horizon."""
    if horizon is None:
        return "An arc's capacity u is the most that can enter it. Time is ignored."
    return f"θ is the time step, from 0 to the horizon T = {horizon:,}. {ARC_SYMBOLS}"
