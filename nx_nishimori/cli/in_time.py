"""What the command does with --time."""

from argparse import Namespace
from pathlib import Path

from ..core.progress import Progress, progress_line
from ..graph.attributes import WEIGHT
from ..graph.listing import Listing
from ..io.write import dynamic_gexf
from ..io.write.markup import write_document
from ..io.write.node_table import write_series_table
from ..plot import timeline
from ..request import Request
from ..temporal.report import through_time
from ..temporal.results import SeriesView
from ..temporal.times import cut_by_time
from ..temporal.tracking import follow
from .outputs import write_picture
from .summary import series_as_json


def run_in_time(G: Listing, request: Request, arguments: Namespace) -> None:
    slices = cut_by_time(G, G.time_column or arguments.time, arguments.every)
    results = dict(zip(slices, follow(slices, WEIGHT, request), strict=True))
    series = SeriesView.of(results)
    with progress_line(request.progress) as show:
        for path in arguments.output:
            show(f"writing {path.suffix}")
            _write(list(slices.values()), series, path, show)
    if arguments.json:
        print(series_as_json(series))
    elif not arguments.quiet:
        print(through_time(series))


def _write(graphs: list[Listing], series: SeriesView, path: Path, show: Progress) -> None:
    match path.suffix.lower():
        case ".gexf":
            write_document(dynamic_gexf.document(graphs, series, show), path)
        case ".csv":
            write_series_table(graphs, series, path)
        case _:
            results = dict(zip(series.times, series.results, strict=True))
            write_picture(lambda ax: timeline(results, ax=ax), path)
