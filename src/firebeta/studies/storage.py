"""Result tables on disk: Parquet with its metadata, and a CSV beside it."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from firebeta.errors import InputError
from firebeta.version import __version__

FORMAT_VERSION = 1
CSV_ROWS = 1_000_000
_FORMULA = r"^(\s*[=+\-@\t\r])"


def file_metadata(**entries: str) -> dict[str, str]:
    return {
        "format_version": str(FORMAT_VERSION),
        "firebeta_version": __version__,
        "units": "{}",
        "study": "null",
        **entries,
    }


def open_table(path: Path) -> pq.ParquetFile:
    """A result table of any released format version."""
    file = pq.ParquetFile(path)
    version = int((file.schema_arrow.metadata or {}).get(b"format_version", 0))
    if not 1 <= version <= FORMAT_VERSION:
        raise InputError(
            f"{path}: its format version is {version}, and this firebeta reads 1 to {FORMAT_VERSION}. Update firebeta."
        )
    return file


def read_table(path: Path) -> pa.Table:
    return open_table(path).read()


def metadata(schema: pa.Schema, key: str) -> Any:
    return json.loads(schema.metadata[key.encode()])


def write_table(parquet: Path, csv: Path | None, schema: pa.Schema, parts: Iterable[pa.Table]) -> None:
    """Streams the parts, so that memory does not grow with the table."""
    import pyarrow.csv

    with pq.ParquetWriter(parquet, schema, compression="zstd") as writer:
        if csv is None:
            for part in parts:
                writer.write_table(part)
            return
        with csv.open("wb") as file:
            file.write(b"\xef\xbb\xbf")  # without this mark, Excel misreads Greek letters and umlauts
            safe = pa.schema([field.with_name(_as_text(pa.array([field.name]))[0].as_py()) for field in schema])
            with pyarrow.csv.CSVWriter(file, safe) as text:
                for part in parts:
                    writer.write_table(part)
                    text.write_table(pa.table([_as_text(column) for column in part.columns], schema=safe))


def _as_text(column: Any) -> Any:
    """An apostrophe before text that a spreadsheet would run as a formula."""
    import pyarrow.compute as pc

    if pa.types.is_string(column.type) and pc.any(pc.match_substring_regex(pc.unique(column), _FORMULA)).as_py():
        return pc.replace_substring_regex(column, _FORMULA, r"'\1")
    return column
