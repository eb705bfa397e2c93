"""How large a problem may be. Past a limit the refusal is quick and says what to reduce."""

from mcf_core.errors import LimitError

MAX_FILE_BYTES = 32 * 2**20
MAX_ARCS = 200_000
MAX_NODES = 400_000
MAX_COMMODITIES = 5_000
MAX_PERIODS = 200_000
MAX_TERMINALS = 100_000
MAX_STEPS = 10**9
MAX_CAPACITY = 1e100
MAX_ARC_COMMODITY_PAIRS = 100_000_000
MAX_EXPANDED_CELLS = 50_000_000
# A repeated flow is not written out step by step beyond this; its paths say the same in short.
MAX_TABLE_ROWS = 1_000_000


def require_expandable(arcs: int, commodities: int, horizon: int) -> None:
    """Refuse a layer graph with too many arc copies × commodities."""
    cells = arcs * commodities * (horizon + 1)
    if cells > MAX_EXPANDED_CELLS:
        longest = MAX_EXPANDED_CELLS // (arcs * commodities) - 1
        shorten = f"Shorten the horizon to {longest:,} or less, use" if longest > 0 else "Use"
        raise LimitError(
            f"The layer graph would hold {cells:,} arc copies × commodities; the limit is "
            f"{MAX_EXPANDED_CELLS:,}. {shorten} longer steps, or keep fewer commodities. "
            "Proportional sharing works at any horizon, without reclaim, schedules or supplies."
        )
