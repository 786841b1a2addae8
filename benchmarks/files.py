"""Reading and writing large files: python benchmarks/files.py [command] [formats].

Each task runs in a process of its own, so that its peak memory can be measured.
"""

import json
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.io import mmwrite
from speed import HEADER, ratio, standard, timed

EDGES, EACH_FORMAT = 1_000_000, 200_000
RIVAL = """
import sys, networkx as nx, pandas as pd
nx.from_pandas_edgelist(pd.read_csv(sys.argv[1]), edge_attr=True)
"""
# Prints the seconds and the bytes that the task adds to a process which has done its imports.
MEASURED = """
import sys, time, pathlib, pandas, python_calamine, scipy.io, nx_nishimori as nn
from nx_nishimori.cli.outputs import write_output
from nx_nishimori.graph.columns.choices import Choices
from nx_nishimori.core.progress import silent
from nx_nishimori.io.read import read_listing

def memory(field):
    return 1024 * int(open("/proc/self/status").read().split(field)[1].split()[0])

source, *target = map(pathlib.Path, sys.argv[1:])
if target:
    listing = read_listing(source, Choices())
    result = nn.communities(listing, resamples=0)
open("/proc/self/clear_refs", "w").write("5")
before, start = memory("VmRSS:"), time.perf_counter()
write_output(listing, result, *target, silent) if target else read_listing(source, Choices())
print(time.perf_counter() - start, memory("VmHWM:") - before)
"""


def python(*arguments):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def edge_table(m):
    upper = standard(m // 5).upper
    order = np.random.default_rng(0).permutation(upper.nnz)
    ends = {"source": upper.row[order], "target": upper.col[order]}
    return pd.DataFrame(ends).assign(weight=upper.data[order].round(4))


def command(folder):
    table, path = edge_table(EDGES), folder / "edges.csv"
    named = table.assign(**{end: "n" + table[end].astype(str) for end in ("source", "target")})
    for nodes, frame in (("numbered", table), ("named", named)):
        frame.to_csv(path, index=False)
        ours = ("-m", "nx_nishimori", path)
        python(*ours)  # so that no compiling is timed
        rival, report, gexf = timed(
            lambda: python("-c", RIVAL, path),
            lambda ours=ours: python(*ours),
            lambda ours=ours: python(*ours, "-o", folder / "out.gexf"),
        )
        ratio(f"a million rows, {nodes} nodes: to the report", report, rival)
        ratio(f"a million rows, {nodes} nodes: to a GEXF file", gexf, rival)


def write_samples(table, folder):
    """A file of each kind that the package reads and does not write."""
    n, rows = int(table.to_numpy().max()) + 1, list(table.itertuples(index=False))
    table.to_csv(folder / "in.csv", index=False)
    table.to_excel(folder / "in.xlsx", index=False)
    with zipfile.ZipFile(folder / "in.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(folder / "in.csv", "in.csv")
    side = round(len(table) ** 0.5)
    matrix = np.random.default_rng(0).normal(size=(side, side)).round(3)
    pd.DataFrame(matrix + matrix.T).to_csv(folder / "in.matrix", float_format="%.3f")
    mmwrite(folder / "in.mtx", standard(len(table) // 5).matrix, symmetry="symmetric")
    links = table.to_dict("records")
    (folder / "in.json").write_text(json.dumps({"nodes": list(range(n)), "links": links}))
    nodes = "".join(f"node [ id {node} ]\n" for node in range(n))
    for suffix, head, line, foot in (
        ("net", f"*Vertices {n + 1}\n*Edges\n", "{3} {4} {2}\n", ""),
        ("gml", f"graph [\n{nodes}", "edge [ source {0} target {1} weight {2} ]\n", "]"),
        ("edgelist", "", "{0} {1} {{'weight': {2}}}\n", ""),
        ("sif", "", "{0}\t{2}\t{1}\n", ""),
    ):
        body = "".join(line.format(a, b, w, a + 1, b + 1) for a, b, w in rows)
        (folder / f"in.{suffix}").write_text(head + body + foot)


def formats(folder):
    write_samples(edge_table(EACH_FORMAT), folder)
    tasks = {
        f"writing .{suffix}": (folder / "in.csv", folder / f"out.{suffix}")
        for suffix in ("gexf", "graphml", "csv")
    }
    for path in [*sorted(folder.glob("in.*")), folder / "out.gexf", folder / "out.graphml"]:
        tasks[f"reading {path.suffix}"] = (path,)
    costs = {
        name: np.array(python("-Wignore", "-c", MEASURED, *paths).split(), float)
        for name, paths in tasks.items()
    }
    for name, (seconds, size) in costs.items():
        note = f"; {size / EACH_FORMAT:,.0f} B an edge"
        ratio(f"{name}, over reading .csv", seconds, costs["reading .csv"][0], note)


if __name__ == "__main__":
    print(HEADER)
    for section in sys.argv[1:] or ("command", "formats"):
        with tempfile.TemporaryDirectory() as scratch:
            {"command": command, "formats": formats}[section](Path(scratch))
