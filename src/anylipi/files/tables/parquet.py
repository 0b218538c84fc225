"""Reads Parquet files. Values keep their types where JSON has them, and otherwise become text."""

import base64
import datetime
import math
from collections.abc import Collection, Iterator
from typing import IO, Any

from anylipi.errors import InputError
from anylipi.files.records import Place, Record, Rejected
from anylipi.files.tables.columns import column_names
from anylipi.files.text.damage import record_of

# Larger batches gain little speed, and take more memory when documents are long.
_BATCH_ROWS = 256
_BUFFER_SIZE = 1 << 20


def read_parquet(
    stream: IO[bytes], name: str, expect: Collection[str]
) -> Iterator[Record | Rejected]:
    """Yield each row as a record."""
    for number, data in enumerate(_rows(stream, name, expect), 1):
        yield record_of(Place(name, number), data, data)


def _rows(stream: IO[bytes], name: str, expect: Collection[str]) -> Iterator[dict[str, Any]]:
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError as error:
        raise InputError(f"{name}: reading Parquet needs a package: pip install pyarrow") from error
    try:
        file = pyarrow.parquet.ParquetFile(stream, buffer_size=_BUFFER_SIZE, pre_buffer=False)
        names = column_names(file.schema_arrow.names, expect, name)
        for batch in file.iter_batches(_BATCH_ROWS, use_threads=False):
            columns = []
            for column in batch.columns:
                # Python's times stop at microseconds, and pandas writes nanoseconds.
                if pyarrow.types.is_timestamp(column.type):
                    column = column.cast(pyarrow.timestamp("us", column.type.tz), safe=False)
                columns.append(column.to_pylist())
            for values in zip(*columns, strict=True):
                yield dict(zip(names, map(_as_json, values), strict=True))
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError) as error:
        raise InputError(f"{name}: the Parquet file is damaged or cut short ({error})") from error


def _as_json(value: Any) -> Any:
    match value:
        case None | str() | int():
            return value
        case float():
            return value if math.isfinite(value) else None
        case dict():
            return {key: _as_json(item) for key, item in value.items()}
        case [tuple(), *_]:  # A map arrives as a list of its entries.
            return {str(key): _as_json(item) for key, item in value}
        case list():
            return [_as_json(item) for item in value]
        case datetime.date() | datetime.time():
            return value.isoformat()
        case bytes():
            # Older writers store text as plain bytes, without the string annotation.
            try:
                return value.decode()
            except UnicodeDecodeError:
                return base64.b64encode(value).decode()
    return str(value)
