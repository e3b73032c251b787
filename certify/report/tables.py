"""Tables on the terminal."""

from certify.report.summary import Rows
from certify.text import printable

MOST_WRAPPED_ROWS = 100
"""Longer tables are only padded: measuring and wrapping every cell would take longer than allocating."""


def print_table(rows: Rows, left: int = 2) -> None:
    """Print rows under their header. The first `left` columns are text, the others numbers."""
    header, *body = ([printable(cell) for cell in row] for row in rows)
    if len(body) > MOST_WRAPPED_ROWS:
        widths = [min(60, max(map(len, column))) for column in zip(header, *body, strict=True)]
        for row in (header, *body):
            cells = enumerate(zip(row, widths, strict=True))
            print(
                "  ".join(cell.ljust(width) if i < left else cell.rjust(width) for i, (cell, width) in cells)
            )
        return

    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for number, title in enumerate(header):
        table.add_column(Text(title), justify="left" if number < left else "right", overflow="fold")
    for row in body:
        table.add_row(*map(Text, row))
    console = Console()
    if not console.is_terminal:
        console.width = 120
    with console.capture() as capture:
        console.print(table)
    print(capture.get(), end="")
