"""The table inside a compressed file: gzip, xz, bzip2 or zip."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from pathlib import PurePosixPath
from typing import IO

from analysis.errors import InputError
from analysis.inputs.files.grid import ChoosePart
from analysis.inputs.limits import MAX_BYTES

ZIP = b"PK\x03\x04"
MOST_LAYERS = 3  # R compresses its own files, which people then put in an archive
_STREAMS = {rb"\x1f\x8b": gzip.open, rb"\xfd7zXZ\x00": lzma.open, rb"BZh[1-9]1AY&SY": bz2.open}
_TABLES = (".csv", ".tsv", ".dat", ".xlsx", ".dta", ".rda", ".rdata", ".rds", ".gz", ".xz", ".bz2")
_SPREADSHEET_PARTS = {"[Content_Types].xml", "mimetype"}  # xlsx and ods are zip archives too


def check_bytes(name: str, size: int, verb: str = "is larger than") -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{name} {verb} {MAX_BYTES // 10**6} MB, which is the limit. Delete the columns that "
            "are not needed, or give counts by age in place of one row a person."
        )


def _member(name: str, archive: zipfile.ZipFile, choose: ChoosePart) -> str:
    """The archive's only table, or the one asked for. Documentation beside it is passed over."""
    paths = {x.filename: PurePosixPath(x.filename) for x in archive.infolist() if not x.is_dir()}
    files = [x for x, path in paths.items() if not path.name.startswith(".")]
    texts = [x for x in files if paths[x].suffix.lower() in (*_TABLES, ".txt")]
    tables = [x for x in texts if not re.match("(?i)read.?me|licen[sc]e", paths[x].name)] or files
    if not tables:
        raise InputError(f"{name} is an empty archive. Give a file that holds the table.")
    if len(tables) == 1:
        return tables[0]
    return choose({table: [[table]] for table in tables}, set(), "file")


def _open(name: str, content: bytes, choose: ChoosePart) -> tuple[IO[bytes], str | None] | None:
    for start, open_stream in _STREAMS.items():
        if re.match(start, content):
            return open_stream(io.BytesIO(content)), None  # type: ignore[operator]
    if content.startswith(ZIP):
        archive = zipfile.ZipFile(io.BytesIO(content))
        if not _SPREADSHEET_PARTS.intersection(archive.namelist()):
            member = _member(name, archive, choose)
            return archive.open(member), member
    return None


def unpack(name: str, content: bytes, choose: ChoosePart) -> tuple[bytes, str | None]:
    """The content with no compression left, and its name if it was in a zip archive."""
    member = None
    for _ in range(MOST_LAYERS + 1):
        try:
            if (opened := _open(name, content, choose)) is None:
                return content, member
            with opened[0] as stream:
                content = stream.read(MAX_BYTES + 1)  # a stated size may be wrong
        except InputError:
            raise
        except Exception as error:  # each kind of compression has its own errors
            raise InputError(
                f"{name} is damaged, cut short or protected by a password. Get the file again, or "
                "open it and save the table as CSV or xlsx."
            ) from error
        member = opened[1] or member
        check_bytes(name, len(content), "unpacks to more than")
    raise InputError(f"{name} is compressed several times over. Unpack it, and give the table.")
