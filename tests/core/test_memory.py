"""The guard on memory knows the real limit."""

import ctypes
import subprocess
import sys
from types import SimpleNamespace

import pytest

from nx_nishimori.core import memory


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
def test_ulimit_counts():
    script = """
import resource, networkx as nx, nx_nishimori as nn
build = nn.non_backtracking_matrix
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**28,) * 2)
build(nx.star_graph(6000))
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "0.1 GB is the most that fits here" in run.stderr


def test_windows_is_asked(monkeypatch):
    def report(status):
        assert status[0] == ctypes.sizeof(status)
        status[1] = 4 * 10**9
        return True

    windows = SimpleNamespace(kernel32=SimpleNamespace(GlobalMemoryStatusEx=report))
    monkeypatch.setattr(ctypes, "windll", windows, raising=False)
    monkeypatch.setattr(memory, "sys", SimpleNamespace(platform="win32"))
    with pytest.raises(ValueError, match=r"2\.0 GB is the most"):
        memory.require_memory(3e9, "this", "ask for less")
