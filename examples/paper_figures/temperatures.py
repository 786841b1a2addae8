"""Figures 1 and 5: the transitions, and how well Algorithm 1 finds β_N."""

import numpy as np

import nx_nishimori as nn
from common import SAMPLES, Drawn, gaussian_graph, panels
from nx_nishimori.theory import Gaussian, Signs


def figure_1(quick: bool, rng: np.random.Generator) -> Drawn:
    """The paper gives no degree for this diagram. At 4, the lines meet at p = 3/4."""
    figure, ax = panels(1, 1, width=6, height=4)
    nn.plot.phase_diagram(4, ax=ax)
    rows = [{"p": p, **nn.theory.transitions(Signs(p), 4)._asdict()} for p in (0.7, 0.75, 0.9)]
    return figure, rows


def figure_5(quick: bool, rng: np.random.Generator) -> Drawn:
    figure, (left, right) = panels(1, 2, width=5.5, height=3.8)
    n, samples = (3000, 1) if quick else (10_000, SAMPLES)
    means = np.linspace(0.5, 4, 15)
    rows = [measure(n, 5, Gaussian(mean, 3.5), samples, rng) for mean in means]
    beta_n, beta_sg, found = (
        np.array([row[name] for row in rows]) for name in ("beta_n", "beta_sg", "found_beta_n")
    )
    left.axhline(1, color="tab:orange")
    left.plot(beta_n, beta_sg / beta_n, "h", color="tab:purple", label=r"$\beta_{SG}/\beta_N$")
    left.plot(beta_n, found / beta_n, ".", color="tab:blue", label=r"$\hat\beta_N/\beta_N$")
    left.set(xlabel=r"$\beta_N$", title=f"n = {n:,}, c = 5")
    left.legend()

    n, law = 500 if quick else 30_000, Gaussian(1, 1.5)
    J = gaussian_graph(n, 10, law, rng)
    nn.plot.hessian_eigenvalues(J, ax=right).set_title(f"n = {n:,}, c = 10")
    return figure, [*rows, compare(n, 10, law, [nn.transitions(J)])]


def measure(n: int, degree: float, law: Gaussian, samples: int, rng: np.random.Generator) -> dict:
    found = [nn.transitions(gaussian_graph(n, degree, law, rng)) for _ in range(samples)]
    return compare(n, degree, law, found)


def compare(n: int, degree: float, law: Gaussian, found: list) -> dict:
    """The law's transitions, beside the means of those that were read from graphs."""
    true = nn.theory.transitions(law, degree)._asdict()
    means = {f"found_{name}": mean for name, mean in zip(true, np.mean(found, axis=0), strict=True)}
    return {"n": n, "degree": degree, "mean": law.mean, **true, **means}
