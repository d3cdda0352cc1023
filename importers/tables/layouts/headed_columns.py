"""Reads tables that have a column for each quantity: a test bench's readings, or else the points of curves."""

from ...context import ImportContext
from ..grids.grid import Grid
from ..raw.raw_table import RawTable
from ..raw.titles import Titles
from .bench import read_bench
from .bench_columns import is_bench
from .blocks import TableBlock, by_position, find_blocks
from .long_table import read_long


def read_headed_columns(grid: Grid, titles: Titles, context: ImportContext) -> list[RawTable]:
    return [raw for block in find_blocks(grid, titles, context) for raw in _read_block(block, context)]


def read_by_position(grid: Grid, titles: Titles, context: ImportContext) -> list[RawTable]:
    """The columns are those that `--set columns` names, whatever their headers say."""
    return _read_block(by_position(grid.without_footer(), titles, context), context)


def _read_block(block: TableBlock, context: ImportContext) -> list[RawTable]:
    return read_bench(block, context) if is_bench(block) else read_long(block, context)
