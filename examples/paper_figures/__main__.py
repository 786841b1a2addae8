"""Redraw the figures of "Nishimori meets Bethe", and write the numbers behind them.

    python examples/paper_figures OUT            # all eight, in about twenty minutes
    python examples/paper_figures OUT --quick    # small graphs, in seconds
    python examples/paper_figures OUT --only 5 6

Needs Matplotlib and scikit-learn.
"""

import argparse
import csv
import warnings
from pathlib import Path

import numpy as np
import overlaps
import spectra
import temperatures

import nx_nishimori as nn

FIGURES = {
    1: temperatures.figure_1,
    2: spectra.figure_2,
    3: spectra.figure_3,
    4: spectra.figure_4,
    5: temperatures.figure_5,
    6: overlaps.figure_6,
    7: overlaps.figure_7,
    8: overlaps.figure_8,
}
DPI = 80  # legible, and small enough to keep in a repository


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("out", type=Path, help="the folder for figureN.png and figureN.csv")
    parser.add_argument("--quick", action="store_true", help="small graphs, one sample of each")
    parser.add_argument("--only", type=int, nargs="+", choices=FIGURES, default=FIGURES)
    options = parser.parse_args()

    # The sweeps start below the threshold of detection on purpose.
    warnings.simplefilter("ignore", nn.NishimoriWarning)
    options.out.mkdir(parents=True, exist_ok=True)
    for number in options.only:
        figure, rows = FIGURES[number](options.quick, np.random.default_rng(number))
        path = options.out / f"figure{number}.png"
        figure.savefig(path, dpi=DPI)
        write_table(rows, path.with_suffix(".csv"))
        print(path, flush=True)


def write_table(rows: list[dict], path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        table = csv.writer(file)
        table.writerow(rows[0])
        table.writerows(
            [f"{cell:.4g}" if isinstance(cell, float) else cell for cell in row.values()]
            for row in rows
        )


if __name__ == "__main__":
    main()
