"""The installed release."""

from functools import cache
from importlib import metadata


@cache
def version() -> str:
    try:
        return metadata.version("nx-nishimori")
    except metadata.PackageNotFoundError:  # run from a copy of the source
        return "0+unknown"
