"""Figures 2 to 4: the spectra of B, M and H.

The whole spectrum of B at the paper's sizes means dense matrices of up to 15,000 rows. So B is
drawn for smaller graphs, and the tables, which need only a few eigenvalues, use the paper's sizes.
"""

import math

import numpy as np
from scipy import sparse
from scipy.optimize import brentq
from scipy.sparse.linalg import eigs, eigsh

import nx_nishimori as nn
from common import Drawn, gaussian_graph, panels
from nx_nishimori.theory import Gaussian, Spectrum


def figure_2(quick: bool, rng: np.random.Generator) -> Drawn:
    figure, axes = panels(1, 2, width=5.5, height=3.8)
    regimes = [  # the paper's n, the n drawn, the degree at each n, the law, β
        ("dense", 250, 30 if quick else 100, lambda n: 2 * math.log(n) ** 2, Gaussian(1, 4), 1),
        ("sparse", 3000, 120 if quick else 800, lambda n: 5, Gaussian(1, 1), 10),
    ]
    rows = []
    for ax, (name, n, drawn, degree, law, beta) in zip(axes, regimes, strict=True):
        J = gaussian_graph(drawn, degree(drawn), law, rng)
        nn.plot.spectrum(J, beta=beta, predicted=predict(J, beta), ax=ax)
        ax.set_title(f"{name}: n = {drawn}, c = {degree(drawn):.0f}")
        rows.append({"regime": name, **claim_1(gaussian_graph(n, degree(n), law, rng), beta)})
    return figure, rows


def figure_3(quick: bool, rng: np.random.Generator) -> Drawn:
    figure, axes = panels(1, 2, width=5.5, height=3.8)
    n = 150 if quick else 1500
    J = gaussian_graph(n, math.log(n) ** 2, Gaussian(1, 3), rng)
    largest = largest_of_b(J, beta=1, tol=1e-9)
    x = largest[largest.imag != 0][0]
    claim = predict(J, beta=1)
    matrices = {"M(λ)": nn.theory.m_matrix(J, beta=1, x=x), "M₀": nn.theory.m0_matrix(J, beta=1)}
    rows = []
    for ax, (name, matrix) in zip(axes, matrices.items(), strict=True):
        values = np.linalg.eigvals(matrix.toarray())
        draw_spectrum(ax, values, claim)
        ax.plot(x.real, x.imag, "k+", markersize=12, label="λ, an eigenvalue of B")
        ax.set_title(f"{name}, n = {n:,}")
        rows.append(
            {
                "matrix": name,
                "predicted_leading": claim.outer[0],
                "leading": np.abs(values).max(),
                "predicted_radius": claim.radius,
                "median_modulus": np.median(np.abs(values)),
                "distance_to_lambda": np.abs(values - x).min(),
            }
        )
    axes[0].legend(loc="upper left", fontsize="small")
    return figure, rows


def figure_4(quick: bool, rng: np.random.Generator) -> Drawn:
    figure, axes = panels(2, 4, width=3.3, height=2.7)
    law, drawn = Gaussian(1, 1.5), 50 if quick else 300
    small, J = (gaussian_graph(n, 10, law, rng) for n in (drawn, 1000))
    beta_f, beta_sg, beta_n = nn.theory.transitions(law, 10)
    betas = {"β_F/2": beta_f / 2, "β_F": beta_f, "β_SG": beta_sg, "β_N": beta_n}
    rows = []
    for (top, bottom), (name, beta) in zip(axes.T, betas.items(), strict=True):
        nn.plot.spectrum(small, beta=beta, predicted=predict(small, beta), ax=top)
        top.axvline(1, color="tab:purple", linewidth=1)
        top.set_title(f"B at {name}, n = {drawn}")
        top.get_legend().remove()

        values = np.linalg.eigvalsh(nn.bethe_hessian(J, beta=beta).toarray())
        bottom.hist(values[:100], bins=40, color="tab:orange")
        bottom.axvline(0, color="tab:purple", linewidth=1)
        bottom.set(title="the 100 smallest of H, n = 1,000", xlabel="eigenvalue")
        rows.append({"at": name, "beta": beta, "smallest": values[0], "second": values[1]})
    return figure, rows


def predict(J: sparse.csr_array, beta: float) -> Spectrum:
    """From the weights that were drawn, whose mean is some percent off the law's at these sizes."""
    return nn.theory.spectrum(J.data, J.nnz / J.shape[0], beta=beta)


def claim_1(J: sparse.csr_array, beta: float) -> dict:
    """The three numbers of Claim 1, predicted and measured."""
    claim, largest = predict(J, beta), largest_of_b(J, beta, tol=1e-3)

    def smallest_of_h(x: float) -> float:
        H = nn.bethe_hessian(J, beta=beta, x=x)
        return eigsh(H, 1, which="SA", v0=np.ones(J.shape[0]), tol=1e-6)[0][0]

    return {
        "predicted_leading": claim.outer[0],
        "leading": largest[0].real,
        "predicted_radius": claim.radius,
        "radius": abs(largest[1]),
        "predicted_inner": claim.inner[0],
        # H(x) is singular at B's eigenvalues, and has poles up to x = 1.
        "inner": brentq(smallest_of_h, 1.1, claim.radius, xtol=1e-4),
    }


def largest_of_b(J: sparse.csr_array, beta: float, tol: float) -> np.ndarray:
    """Five eigenvalues of B, by falling modulus."""
    B, _ = nn.non_backtracking_matrix(J, beta=beta, operator=True)
    values = eigs(B, 5, ncv=60, tol=tol, v0=np.ones(B.shape[0]), return_eigenvectors=False)
    return values[np.argsort(-np.abs(values))]


def draw_spectrum(ax, values: np.ndarray, claim: Spectrum) -> None:
    circle = claim.radius * np.exp(np.linspace(0, 2j * np.pi, 200))
    ax.plot(circle.real, circle.imag, color="black", linewidth=1)
    ax.axvline(claim.outer[0], color="tab:blue", linestyle="--", linewidth=1)
    ax.axvline(claim.inner[0], color="tab:green", linestyle="-.", linewidth=1)
    ax.plot(values.real, values.imag, ".", color="tab:orange", markersize=4)
    ax.set(xlabel="real part", ylabel="imaginary part")
    ax.set_aspect("equal", adjustable="datalim")
