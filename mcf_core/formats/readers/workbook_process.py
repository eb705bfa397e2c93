"""Run as a script: a workbook's bytes in, its sheets as JSON out.

The spreadsheet library lays each sheet out in full, and ends its process when memory runs out.
So it runs apart from the app, and imports nothing of ours.
"""

from __future__ import annotations

import contextlib
import datetime
import io
import json
import sys
from typing import Any

TOO_LARGE, DAMAGED, LOCKED = 3, 4, 5


def _cap_memory(limit: int) -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # a lower cap may already be set
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (limit, limit))


def _as_text(cell: Any) -> str:
    """Dates, times of day and durations, the last as h:mm:ss."""
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds(), 3), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    return str(cell)


def main(memory: int, max_cells: int, max_rows: int) -> int:
    import python_calamine as calamine

    data = sys.stdin.buffer.read()
    _cap_memory(memory)
    sheets = []
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            max_cells, max_rows = max_cells - sheet.height * sheet.width, max_rows - sheet.height
            if max_cells < 0 or max_rows < 0:
                return TOO_LARGE
            hidden = about.visible != calamine.SheetVisibleEnum.Visible
            sheets.append([about.name, hidden, (sheet.start or (0, 0))[0] + 1, sheet.to_python()])
        written = json.dumps(sheets, default=_as_text).encode()
    except MemoryError:
        return TOO_LARGE
    except calamine.PasswordError:
        return LOCKED
    except BaseException:  # a panic in the library is no Exception
        return DAMAGED
    sys.stdout.buffer.write(written)
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
