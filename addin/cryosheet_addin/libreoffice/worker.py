"""The process that calculates for Calc: a line of JSON in, a line of JSON out, until its input closes."""

import json
import sys
from datetime import date, timedelta
from typing import Any

from cryosheet_addin.dispatch import CellError, call

_DAY_ZERO = date(1899, 12, 30)
_LAST_DAY = (date.max - _DAY_ZERO).days


def answer(request: bytes) -> bytes:
    name, arguments = json.loads(request, object_hook=_special_cell)
    return json.dumps(call(name, arguments), default=lambda cell: {"error": cell.text}).encode() + b"\n"


def _special_cell(tagged: dict[str, Any]) -> CellError | date:
    if "error" in tagged:
        return CellError(tagged["error"])
    return _DAY_ZERO + timedelta(min(max(tagged["date"], 0), _LAST_DAY))


def main() -> None:
    replies, sys.stdout = sys.stdout.buffer, sys.stderr  # a stray print must not reach Calc
    for request in sys.stdin.buffer:
        replies.write(answer(request))
        replies.flush()


if __name__ == "__main__":
    main()
