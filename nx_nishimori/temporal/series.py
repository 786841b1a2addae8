"""What `track` returns."""

from typing import Any

from ..graph.columns.headings import Heading
from ..result import Communities
from .report import through_time
from .results import SeriesView


class Series(list[Communities]):
    """A list that prints as one report, and is stored as a plain one."""

    _time_column: Heading | None = None  # by which one table or graph was cut

    def __repr__(self) -> str:
        try:
            series = SeriesView.of(self)
        except TypeError:  # it has been emptied, or added to
            return super().__repr__()
        return through_time(series)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)
