"""A fork waits until no other thread is inside a call.

Such a thread may hold a lock of the compiler, of an import or of BLAS. In the child nobody would
release it, and the next call there would wait for ever.
"""

# These two take locks before a fork that a call needs. The hook that is registered last runs first.
import concurrent.futures.thread  # noqa: F401
import logging  # noqa: F401
import os
import threading
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

PATIENCE = 120  # seconds, in case the call itself waits for the thread that forks


class _Gate:
    def __init__(self) -> None:
        self.changed, self.forks = threading.Condition(), 0
        self.calls: list[int] = []  # the thread of each that is under way

    def enter(self) -> None:
        with self.changed:
            if threading.get_ident() not in self.calls:  # or calls in turn could starve a fork
                self.changed.wait_for(lambda: not self.forks)
            self.calls.append(threading.get_ident())

    def leave(self) -> None:
        with self.changed:
            self.calls.remove(threading.get_ident())
            self.changed.notify_all()

    def before_fork(self) -> None:
        with self.changed:
            self.forks += 1
            self.changed.wait_for(lambda: set(self.calls) <= {threading.get_ident()}, PATIENCE)

    def in_parent(self) -> None:
        with self.changed:
            self.forks -= 1
            self.changed.notify_all()

    def in_child(self) -> None:
        self.changed, self.forks = threading.Condition(), 0
        self.calls = [thread for thread in self.calls if thread == threading.get_ident()]


def fork_safe(function: Callable[P, R]) -> Callable[P, R]:
    @wraps(function)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> R:
        _GATE.enter()
        try:
            return function(*args, **kwargs)
        finally:
            _GATE.leave()

    # NetworkX's dispatch reads the defaults from these.
    for name in ("__defaults__", "__kwdefaults__"):
        setattr(guarded, name, getattr(function, name))
    return guarded


_GATE = _Gate()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_GATE.before_fork, after_in_parent=_GATE.in_parent, after_in_child=_GATE.in_child
    )
