"""A line on standard error that says what a long run is doing."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

Progress: TypeAlias = Callable[[str], None]


def silent(step: str) -> None:
    """The `Progress` that shows nothing."""


@contextmanager
def progress_line(shown: bool) -> Iterator[Progress]:
    if not shown:
        yield silent
        return
    from tqdm import tqdm

    # The number of steps is not known beforehand, so there is a clock and no bar.
    with tqdm(file=sys.stderr, bar_format="[{elapsed}] {desc}", leave=False) as line:

        def show(step: str) -> None:
            line.set_description_str(step, refresh=step != line.desc)
            line.update()

        yield show
