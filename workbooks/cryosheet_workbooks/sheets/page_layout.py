"""A worksheet's column widths and row heights, and how they fall on printed pages. Heights are in points."""

import math
from collections.abc import Sequence
from itertools import accumulate

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

ROW_HEIGHT = 15.0
_GAP_HEIGHT, _ROW_PADDING = 8.0, 2.2
_POINTS_PER_WIDTH = 5.6


class PageLayout:
    """Sets up a worksheet to print one page wide, and keeps its row heights to work out the pages."""

    def __init__(self, worksheet: Worksheet, widths: Sequence[float], landscape: bool) -> None:
        self.worksheet, self.widths = worksheet, list(widths)
        self.row = 1
        self._heights: dict[int, float] = {}
        self._together: dict[int, int] = {}  # by first row, how many rows must share a page
        self._printed_columns = len(widths)
        # The points that both A4 and Letter have inside the margins, less 4% of the height to spare.
        self._paper_width, self._paper_height = (720, 523 * 0.96) if landscape else (523, 720 * 0.96)
        for column, width in enumerate(widths, 1):
            worksheet.column_dimensions[get_column_letter(column)].width = width
        worksheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        worksheet.page_setup.orientation = "landscape" if landscape else "portrait"
        worksheet.page_setup.fitToHeight = 0
        worksheet.page_margins.left = worksheet.page_margins.right = 0.5
        worksheet.page_margins.top, worksheet.page_margins.bottom = 0.4, 0.6
        worksheet.page_margins.footer = 0.3
        if worksheet.oddFooter is not None:
            worksheet.oddFooter.center.text = "&A, page &P of &N"

    def gap(self) -> None:
        """Leave a low, empty row."""
        self.set_height(self.row, _GAP_HEIGHT)
        self.row += 1

    def _leave_rows(self, count: int) -> None:
        for _ in range(count):
            self.set_height(self.row, ROW_HEIGHT)
            self.row += 1

    def keep_together(self, rows: int) -> None:
        """Ask for a page break here, unless so many more rows fit on the current page."""
        self._together[self.row] = max(rows, self._together.get(self.row, 0))

    def hide(self) -> None:
        """Hide the sheet. Only hiding keeps a sheet out of the print in every spreadsheet program."""
        self.worksheet.sheet_state = "hidden"

    def fit_one_page(self, least_scale: float = 0.0) -> None:
        """Shrink the finished sheet to one page, unless the sheet would print below this share of its usual size."""
        self.worksheet.page_setup.fitToHeight = int(self.print_scale(1) >= least_scale * self.print_scale(math.inf))

    def print_scale(self, pages: float) -> float:
        """Return the scale at which the finished sheet would print on so many pages, one page wide."""
        return min(self._width_scale, pages * self._paper_height / sum(self._row_heights(1, self.row)))

    def is_too_long(self, pages: int, least_scale: float) -> bool:
        """Whether the rows fit on so many pages only if they are printed below this scale."""
        return self.print_scale(pages) < min(least_scale, self._width_scale)

    def close_up_rows(self) -> None:
        """Take the padding out of every row, so that more rows fit on a page."""
        for row, height in self._heights.items():
            closer = height / 2 if height <= _GAP_HEIGHT else height - _ROW_PADDING
            self._heights[row] = self.worksheet.row_dimensions[row].height = closer

    def cut_print(self, pages: int, scale: float) -> int:
        """Print only the whole blocks of rows that fit on so many pages at this scale. Return the last row printed."""
        heights = self._row_heights(1, self.row)
        room = pages * self._paper_height / min(scale, self._width_scale)
        fitting = sum(total <= room for total in accumulate(heights))
        # A low, empty row follows each block.
        last = max((row for row in range(fitting // 2, fitting) if heights[row] <= _GAP_HEIGHT), default=fitting)
        self.worksheet.print_area = f"A1:{get_column_letter(self._printed_columns)}{last}"
        return last

    def print_columns(self, count: int) -> None:
        """Leave the columns after these out of the print."""
        self._printed_columns = count
        self.worksheet.print_area = f"A1:{get_column_letter(count)}{self.row}"

    @property
    def _width_scale(self) -> float:
        return min(1.0, self._paper_width / (sum(self.widths[: self._printed_columns]) * _POINTS_PER_WIDTH))

    def _row_heights(self, start: int, stop: int) -> list[float]:
        return [self._heights.get(row, ROW_HEIGHT) for row in range(start, stop)]

    def _break_pages(self) -> None:
        if self.worksheet.page_setup.fitToHeight:
            return
        used = 0.0
        for row in range(1, max(self._heights, default=0) + 1):
            needed = sum(self._row_heights(row, row + self._together.get(row, 1)))
            if used and (used + needed) * self._width_scale > self._paper_height:
                self.worksheet.row_breaks.append(Break(id=row - 1))
                used = 0
            used += self._heights.get(row, ROW_HEIGHT)

    def set_height(self, row: int, height: float) -> None:
        """Make a row at least this high."""
        if height > self._heights.get(row, 0):
            self._heights[row] = self.worksheet.row_dimensions[row].height = height
