"""Many short lines as a few long pieces, which are quicker to encode and to write."""

from collections.abc import Iterator
from itertools import islice

_LINES_AT_ONCE = 200


def in_pieces(lines: Iterator[str]) -> Iterator[str]:
    while piece := "".join(islice(lines, _LINES_AT_ONCE)):
        yield piece
