"""Reads tables that have a column for each quantity: a test bench's readings, or else the points of curves."""

from ...job import Job
from ..grids.grid import Grid
from ..raw.raw_table import RawTable
from ..raw.titles import Titles
from .bench import read_bench
from .bench_columns import is_bench
from .blocks import Block, by_position, find_blocks
from .long_table import read_long


def read_headed_columns(grid: Grid, titles: Titles, job: Job) -> list[RawTable]:
    return [draft for block in find_blocks(grid, titles, job) for draft in _read_block(block, job)]


def read_by_position(grid: Grid, titles: Titles, job: Job) -> list[RawTable]:
    """The columns are those that `--set columns` names, whatever their headers say."""
    return _read_block(by_position(grid.without_footer(), titles, job), job)


def _read_block(block: Block, job: Job) -> list[RawTable]:
    return read_bench(block, job) if is_bench(block) else read_long(block, job)
