"""Matrix Market, through SciPy. Nodes are numbered from 1, as in the file."""

import io
import re
from dataclasses import replace

from scipy import sparse

from ...graph.listing import Listing
from .. import limits
from ..entries import as_arrays, from_matrix

SIGNATURE = r"(?i:%%?MatrixMarket)"


def read_matrix_market(text: str, two_mode: bool | None) -> Listing:
    from scipy.io import mminfo, mmread

    # Some collections write the banner with one percent sign.
    data = re.sub(r"(?i)\A\s*%+MatrixMarket", "%%MatrixMarket", text).encode() + b"\n"
    try:
        height, width, entries, _, field, _ = mminfo(io.BytesIO(data))
        if cause := limits.too_many_nodes(max(height, width), len(text)):
            raise ValueError(cause)
        if entries > len(text) or field == "complex":
            raise ValueError("its entries must be real numbers, and as many as it declares")
        matrix = sparse.coo_array(mmread(io.BytesIO(data), **as_arrays(mmread)), dtype=float)
    except (OverflowError, ValueError) as error:
        raise ValueError(f"this Matrix Market file cannot be read: {error}") from None
    listing = from_matrix(matrix, 1, two_mode)
    return replace(listing, columns={}) if field == "pattern" else listing
