"""Reads a picture of a chart into a scene: its words by OCR, and its grid and curves by following their ink.

`reader` has the order of work. A *gridline* is any horizontal or vertical line, frames and ticks included. A *line* is
any other that was followed.
"""

from .reader import read_picture, read_text
from .skew import straighten
from .survey import clockwise_turn, has_lined_up_text

__all__ = ["clockwise_turn", "has_lined_up_text", "read_picture", "read_text", "straighten"]
