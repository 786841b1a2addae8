"""What the command does: read, analyse, write, report."""

import sys
from argparse import Namespace

from ..api import communities
from ..progress import progress_line
from ..read.any_file import read_graph
from .demo import comparison, demo_graph, truth_of
from .outputs import check_outputs, write_output
from .summary import as_json


def run(arguments: Namespace) -> None:
    check_outputs(arguments.output, arguments.file)
    progress = sys.stderr.isatty() and not arguments.quiet

    with progress_line(progress) as show:
        show("reading the network")
        if arguments.demo:
            G = demo_graph(arguments.seed)
        else:
            G = read_graph(arguments.file, **arguments.reading)
    weighted = any("weight" in data for *_, data in G.edges(data=True))
    result = communities(
        G,
        "weight" if weighted else None,
        k=arguments.k,
        method=arguments.method,
        evidence=arguments.evidence,
        seed=arguments.seed,
        progress=progress,
    )
    # Files come before the report, so that a reader who closes the pipe does not lose them.
    with progress_line(progress) as show:
        for path in arguments.output:
            show(f"writing {path.suffix}")
            write_output(G, result, path)

    truth = truth_of(G, result) if arguments.demo else None
    if arguments.json:
        print(as_json(result, truth))
    elif not arguments.quiet:
        print(result if truth is None else f"{result}\n\n{comparison(truth, result)}")
