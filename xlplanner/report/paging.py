"""Where a sheet's rows fall on its printed pages."""

from xlsxwriter.worksheet import Worksheet

from xlplanner.report import style

PAGE_WIDTH, _PAGE_HEIGHT = 1046, 678  # pixels of A4 or Letter across, inside the margins

_SQUEEZABLE = 1.35  # pages of content that still read well on one
_A4 = 9


class Pager:
    """Gives each row its height in turn, and breaks pages between blocks where it can."""

    def __init__(self, sheet: Worksheet, width: int, has_own_pages: bool) -> None:
        self._sheet, self._has_own_pages = sheet, has_own_pages
        self._page_height = _PAGE_HEIGHT * max(1, width / PAGE_WIDTH)  # a wide sheet is shrunk
        self.row = self._height = self._top_of_page = 0
        self._breaks: list[int] = []
        self._held: tuple[int, int] | None = (0, 0)  # the row and top of what may not end a page

    @property
    def room(self) -> float:
        """What is left of the page. Below 0, the program has broken it somewhere by itself."""
        return self._top_of_page + self._page_height - self._height

    def advance(self, height: int) -> None:
        """Every row gets its height, since the user's workbook may have another default."""
        # XlsxWriter leaves out a height that equals its own default.
        self._sheet.set_row_pixels(self.row, height + 0.01 * (height == style.ROW_HEIGHT))
        self.row += 1
        self._height += height

    def keep_with_next(self) -> None:
        """Rows from here stay on the page of the next block that asks for room."""
        self._held = self._held or (self.row, self._height)

    def make_room(self, height: int) -> None:
        row, top = self._held or (self.row, self._height)
        if height > self.room and top > self._top_of_page:
            self._break_at(row, top)
        self._held = None

    def start_page(self) -> None:
        """Unless this one holds only its title."""
        if self._held != (0, 0):
            self._break_at(self.row, self._height)
            self._held = None

    def is_short(self, height: int) -> bool:
        """Whether a block is better moved to the next page than split."""
        return height <= (_SQUEEZABLE - 1) * self._page_height

    def overflows_with(self, height: int) -> bool:
        """Whether the sheet would then take more than one page."""
        return self._has_own_pages or self._height + height > _SQUEEZABLE * self._page_height

    def finish(self, columns: int, footer: str) -> None:
        sheet = self._sheet
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.set_margins(0.4, 0.4, 0.45, 0.6)
        sheet.set_footer(footer)
        sheet.center_horizontally()
        sheet.print_area(0, 0, self.row - 1, columns - 1)
        if self.overflows_with(0):
            sheet.fit_to_pages(1, 0)
            sheet.set_h_pagebreaks(self._breaks)
        else:
            sheet.fit_to_pages(1, 1)

    def _break_at(self, row: int, height: int) -> None:
        self._breaks.append(row)
        self._top_of_page = height
