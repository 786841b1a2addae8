"""Errors and warnings as one line each, in the command's own terms."""

import re
import sys

from ..core.text import printable

PROGRAM = "nx-nishimori"

# The library's remedies name its arguments. Quoted text is the user's, and is left alone.
_ARGUMENT = re.compile(
    r"(?<!\w)'[^']*'|(?<!\S)(?:weight=None|leave k out|two_mode=(?:True|False)?|k=(?=[\d,]+[ ;])|"
    r"(?:nodes|weights_are|weight|source|target|separator|decimal|encoding|network|method|evidence|resamples)=(?=(?P<value>['\"\d])?))"
)
_FLAGS = {
    "weight=None": "--unweighted",
    "leave k out": "leave -k out",
    "k=": "-k ",
    "two_mode=True": "--two-mode",
    "two_mode=False": "--no-two-mode",
    "two_mode=": "--two-mode",
}


def say(kind: str, message: str) -> None:
    text = printable(_ARGUMENT.sub(_as_flag, message))
    fresh_line = "\r\x1b[K" if sys.stderr.isatty() else ""  # wipes the progress line
    print(f"{fresh_line}{PROGRAM}: {kind}: {text}", file=sys.stderr)


def explain(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory; try a smaller network, or a machine with more"
    if isinstance(error, OSError) and error.filename and error.strerror:
        return f"{error.filename}: {error.strerror}"
    return str(error)


def _as_flag(match: re.Match[str]) -> str:
    if match[0].startswith("'"):
        return match[0]
    return (
        _FLAGS.get(match[0])
        or f"--{match[0][:-1].replace('_', '-')}{' ' if match['value'] else ''}"
    )
