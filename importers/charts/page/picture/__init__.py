"""Reads a picture of a chart into a scene: its words by OCR, and its grid and curves by following their ink.

`reader` has the order of work. A *rule* is a level or upright line; a *line* is any other that was followed.
"""

from .reader import read_picture
from .skew import straighten
from .survey import clockwise_turn

__all__ = ["clockwise_turn", "read_picture", "straighten"]
