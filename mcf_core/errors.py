"""The errors that a caller is meant to catch."""


class InputError(ValueError):
    """Bad input. The message is plain text that names the cause and what to change.

    Attributes
    ----------
    item : tuple or None
        Set when one entry of a network is at fault, as in ("arcs", 3), so that a reader or an
        editor can name the row that it came from.

    Examples
    --------
    >>> from mcf_core import Arc
    >>> try:
    ...     Arc("e1", "s", "t", capacity=-4)
    ... except InputError as error:
    ...     print(error)
    Arc 'e1': capacity is -4. Give a number from 0 to 1e100.
    """

    def __init__(self, message: str, item: tuple[str, int] | None = None) -> None:
        super().__init__(message)
        self.item = item


class LimitError(InputError):
    """The input is sound but larger than a stated limit. The message says what to reduce.

    Examples
    --------
    >>> from mcf_core import Arc, Commodity, Network, Options, solve
    >>> network = Network([Arc("e1", "s", "t", 4)], [Commodity("k1", "s", "t")], horizon=10**9)
    >>> try:
    ...     solution = solve(network, Options(sharing="flow-dependent"))
    ... except LimitError:
    ...     solution = solve(network, Options(sharing="proportional"))
    >>> solution.value
    4000000004.0
    """
