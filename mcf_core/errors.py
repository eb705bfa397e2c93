"""The errors that a caller is meant to catch."""


class InputError(ValueError):
    """Bad input. The message is plain text that names the cause and the mend.

    `item` is set when one entry of a network is at fault, as in ("arcs", 3), so that a reader
    or an editor can name the row it came from.
    """

    def __init__(self, message: str, item: tuple[str, int] | None = None) -> None:
        super().__init__(message)
        self.item = item


class LimitError(InputError):
    """The input is sound but larger than a stated limit. The message says what to reduce."""
