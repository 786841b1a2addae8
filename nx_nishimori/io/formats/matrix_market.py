"""Matrix Market, through SciPy. Nodes are numbered from 1, as in the file."""

import io
import re
from dataclasses import replace
from inspect import signature

import numpy as np
from scipy import sparse

from ...graph.attributes import Places
from ...graph.columns.two_mode import from_two_modes
from ...graph.listing import Listing
from .. import limits
from ..entries import from_entries

SIGNATURE = r"(?i:%%?MatrixMarket)"


def read_matrix_market(text: str, two_mode: bool | None) -> Listing:
    from scipy.io import mminfo, mmread

    # Some collections write the banner with one percent sign.
    data = re.sub(r"(?i)\A\s*%+MatrixMarket", "%%MatrixMarket", text).encode() + b"\n"
    try:
        height, width, entries, _, field, _ = mminfo(io.BytesIO(data))
        if cause := limits.too_many_nodes(max(height, width), text):
            raise ValueError(cause)
        if entries > len(text) or field == "complex":
            raise ValueError("its entries must be real numbers, and as many as it declares")
        # SciPy 1.14 lacks this option, and 1.18 warns without it.
        as_array = {"spmatrix": False} if "spmatrix" in signature(mmread).parameters else {}
        matrix = sparse.coo_array(mmread(io.BytesIO(data), **as_array), dtype=float)
    except (OverflowError, ValueError) as error:
        raise ValueError(f"this Matrix Market file cannot be read: {error}") from None
    matrix.sum_duplicates()
    found = matrix.row, matrix.col, matrix.data, Places(matrix.row + 1, "row")
    rows, columns = (np.arange(1, size + 1).tolist() for size in matrix.shape)
    if height != width and two_mode is False:
        raise ValueError(f"a {height:,} × {width:,} matrix has two modes; leave out two_mode=")
    listing = (
        from_two_modes(rows, columns, *found)
        if two_mode or height != width
        else from_entries(rows, *found)
    )
    return replace(listing, columns={}) if field == "pattern" else listing
