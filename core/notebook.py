"""How a result shows itself at a prompt and in a notebook."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar

if TYPE_CHECKING:
    import pandas as pd

    from .display import Units


class Shown:
    """Has a short `repr`, and HTML for a notebook.

    Reports lie above this layer, so the public package sets `renderer` to a function that loads `reports.notebook`.
    """

    renderer: ClassVar[Callable[[], Any]]

    def __init_subclass__(cls) -> None:
        # `dataclass` writes a repr of every field unless the class has one of its own.
        cls.__repr__ = Shown.__repr__  # type: ignore[method-assign]

    def __repr__(self) -> str:
        return str(Shown.renderer().summary(self))

    def _repr_html_(self) -> str | None:
        page: str | None = Shown.renderer().html(self)
        return page


class Tabular:
    """A result that is a table."""

    def to_frame(self, units: "Units" = "metric") -> "pd.DataFrame":
        """The result as a pandas table, with the columns of the command line's CSV.

        `units` is "metric" or "us", and each header names its unit. A figure that is not known is NaN.

        >>> import pumpsel
        >>> project = pumpsel.Project.from_dict({"duty": {"flow": "500 gpm", "head": "100 ft"}})
        >>> pumpsel.system(project).to_frame(units="us").loc[10, ["flow [gpm]", "head [ft]"]].round().tolist()
        [500.0, 100.0]
        """
        frame: pd.DataFrame = Shown.renderer().frame(self, units)
        return frame
