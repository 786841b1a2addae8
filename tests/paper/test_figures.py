"""The quick mode of the figures command, whose small graphs show the paper's claims roughly."""

import os
import subprocess
import sys

import pandas as pd
import pytest
from matplotlib.image import imread

from common import ROOT

COMMAND = ROOT / "examples" / "paper_figures"


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("figures")
    command, one_thread = [sys.executable, COMMAND, folder, "--quick"], {"OMP_NUM_THREADS": "1"}
    subprocess.run(command, env=os.environ | one_thread, check=True, timeout=600)
    return folder


def table(out, number):
    return pd.read_csv(out / f"figure{number}.csv")


@pytest.mark.parametrize("number", range(1, 9))
def test_each_figure_is_drawn_in_colour(out, number):
    red, _, blue, _ = imread(out / f"figure{number}.png").T
    assert (red != blue).mean() > 0.002


def test_figures_2_to_4_show_the_predicted_spectra(out):
    claim = table(out, 2)
    for name in ("leading", "radius", "inner"):
        assert list(claim[name]) == pytest.approx(list(claim[f"predicted_{name}"]), rel=0.05)
    assert table(out, 3).distance_to_lambda[0] < 1e-6
    hot, at_f, at_sg, at_n = table(out, 4).smallest
    assert at_sg < -0.2 < 0.2 < hot
    assert [at_f, at_n] == pytest.approx([0, 0], abs=0.1)


def test_figure_5_finds_beta_n_away_from_the_threshold(out):
    rows = table(out, 5).query("beta_n > 1.5 * beta_sg")
    assert (rows.found_beta_n / rows.beta_n).mean() == pytest.approx(1, abs=0.05)


def test_figure_6_puts_algorithm_2_near_propagation_and_above_the_rivals(out):
    rows = table(out, 6).query("degree == 3")
    assert (rows.belief_propagation - rows.nishimori).max() < 0.05
    for rival in ("mean_field", "laplacian"):
        assert (rows.nishimori_2means - rows[f"{rival}_2means"]).min() > 0.3


def test_figure_7_puts_it_above_the_spin_glass_form_among_hubs(out):
    rows = table(out, 7).query("graph == 'power law'")
    assert (rows.nishimori - rows.spin_glass).min() > 0


def test_figure_8_needs_five_products_a_vector(out):
    assert table(out, 8).query("features == 512").nishimori.min() > 0.95
