"""Parquet and Arrow files, as the text that the same table would be."""

import csv
import io

from .. import limits

PARQUET, ARROW = b"PAR1", b"ARROW1"


def as_text(data: bytes) -> str:
    try:
        import pyarrow
        from pyarrow import ipc, parquet
    except ImportError:
        raise ValueError("Parquet and Arrow files need pyarrow: pip install pyarrow") from None
    try:
        if data.startswith(PARQUET):
            file = parquet.ParquetFile(io.BytesIO(data))
            limits.require_cells(file.metadata.num_rows, file.metadata.num_columns)
            table = file.read()
        else:
            table = ipc.open_file(io.BytesIO(data)).read_all()
        limits.require_cells(*table.shape)
        frame = table.to_pandas()
    except (pyarrow.ArrowException, OSError) as error:
        raise ValueError(f"this table is damaged ({str(error)[:200]}); save it again") from None
    frame = frame.astype(dict.fromkeys(frame.select_dtypes(["bool", "boolean"]), "Int8"))
    is_named = frame.index.dtype.kind not in "iu" or len(frame) == len(frame.columns) > 4
    return str(frame.to_csv(index=is_named, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n"))
