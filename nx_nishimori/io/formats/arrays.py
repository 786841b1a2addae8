"""Matrices that NumPy, SciPy and MATLAB saved. Nothing is ever unpickled."""

import io
import math
import zlib
from typing import Any
from zipfile import ZipFile

import numpy as np
from scipy import sparse

from ...core.checks import warn
from ...graph.attributes import Places
from ...graph.columns.choices import Choices, pick, require_one
from ...graph.columns.edge_table import USUAL_COLUMNS, Table, read_table
from ...graph.columns.headings import unnamed
from ...graph.columns.weight_choice import weighted
from ...graph.listing import Listing
from .. import limits
from ..entries import as_arrays, from_matrix

NUMPY, MATLAB = b"\x93NUMPY", b"MATLAB 5"
# What the libraries raise for a damaged file, beside ValueError.
_DAMAGE = (ArithmeticError, EOFError, LookupError, OSError, SyntaxError, TypeError, zlib.error)


def read_numpy(data: bytes, choices: Choices) -> Listing:
    require_one(choices.network)
    return _listing(_loaded(data), 0, choices, len(data))


def is_sparse(archive: ZipFile) -> bool:
    return {"format.npy", "shape.npy", "data.npy"} <= set(archive.namelist())


def read_sparse(archive: ZipFile, data: bytes, choices: Choices) -> Listing:
    require_one(choices.network)
    limits.require_size(size := sum(m.file_size for m in archive.infolist()), limits.MAX_BYTES)
    parts = {name: _loaded(archive.read(name)) for name in archive.namelist()}
    _require_nodes(parts["shape.npy"].tolist(), size)
    try:
        matrix = sparse.load_npz(io.BytesIO(data))
    except (*_DAMAGE, NotImplementedError) as error:
        raise ValueError(f"this sparse matrix is damaged ({error}); save it again") from None
    return _listing(matrix, 0, choices, size)


def read_matlab(data: bytes, choices: Choices) -> Listing:
    from scipy.io import loadmat, whosmat
    from scipy.io.matlab import MatReadError

    try:
        for _, shape, kind in whosmat(io.BytesIO(data)):
            if kind != "sparse":
                limits.require_cells(math.prod(shape[:-1]), shape[-1])
        variables = loadmat(io.BytesIO(data), simplify_cells=True, **as_arrays(loadmat))
    except (*_DAMAGE, MatReadError) as error:
        raise ValueError(f"this MATLAB file is damaged ({error}); save it again") from None
    for name, value in dict(variables).items():
        if isinstance(value, dict):  # a struct, as in the SuiteSparse collection
            variables |= {f"{name}.{field}": inner for field, inner in value.items()}
    matrices = {
        name: value
        for name, value in variables.items()
        if getattr(value, "ndim", 0) == 2 and value.dtype.kind in "biuf"
    }
    if not matrices:
        raise ValueError("it holds no matrix of real numbers; save the adjacency matrix in it")
    ranks = [(m.shape[0] == m.shape[1], math.prod(m.shape)) for m in matrices.values()]
    chosen = pick(list(matrices), choices.network, "variable", ranks.index(max(ranks)))
    return _listing(list(matrices.values())[chosen], 1, choices, 100 * len(data))


def _loaded(data: bytes) -> Any:
    try:
        return np.load(io.BytesIO(data), allow_pickle=False)
    except (*_DAMAGE, MemoryError, ValueError) as error:
        if "pickle" in str(error):
            cause = "it holds Python objects, and loading those could run any code"
            raise ValueError(f"{cause}; save an array of numbers") from None
        raise ValueError(f"this NumPy array is damaged ({error}); save it again") from None


def _require_nodes(shape: Any, size: int) -> None:
    if cause := limits.too_many_nodes(int(np.max(shape, initial=0)), size):
        raise ValueError(cause)


def _listing(matrix: Any, first: int, choices: Choices, size: int) -> Listing:
    """A narrow array that is not square is a table of edges."""
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        kind = f"{matrix.dtype} values in the shape {matrix.shape}"
        raise ValueError(f"it holds {kind}; save one matrix of real numbers")
    _require_nodes(matrix.shape, size)
    height, width = matrix.shape
    if hasattr(matrix, "check_format"):  # or a wrong index would crash the process
        matrix.check_format(full_check=True)
    if height != width and not (sparse.issparse(matrix) or choices.two_mode):
        if min(height, width) <= USUAL_COLUMNS:
            rows = matrix if height > width else matrix.T
            columns = {
                unnamed(i): column.astype(str).astype(object) for i, column in enumerate(rows.T)
            }
            return read_table(
                Table(columns, Places(np.arange(len(rows)) + first, "row"), False), choices
            )
        warn(
            f"the array was read as ties between its {height:,} rows and its {width:,} columns; "
            "pass two_mode=True to confirm it. If it holds samples, give their correlations"
        )
    entries = sparse.coo_array(matrix.astype(float))
    return weighted(from_matrix(entries, first, choices.two_mode), choices)
