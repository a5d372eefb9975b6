"""Bytes to lines of text, whatever the encoding."""

import codecs
import io

from analysis.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel file (.xls) or a workbook with a password",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
    b"PAR1": "a Parquet file",
    b"$FL2": "an SPSS file",
    b"<stata_dta>": "a Stata file",
    b"<?xml": "an XML file",
    b"<html": "a web page",
    b"<!DOCTYPE": "a web page",
    b"{": "JSON or rich text",
}


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


# Byte by byte, so that rows pasted together from files in both encodings also read well.
codecs.register_error("serofit-windows-1252", _as_windows_1252)


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.7 * len(high_bytes):
            return encoding
    return None


def decode(content: bytes) -> str:
    """Text from UTF-8, Windows-1252, UTF-16 or UTF-32. Only the last two can raise an error."""
    if encoding := _wide_encoding(content):
        return content.decode(encoding)
    if content.isascii() or not content.decode("utf-8", "ignore").isascii():  # some UTF-8
        return content.decode("utf-8-sig", "serofit-windows-1252")
    return content.decode("cp1252", "replace")


def as_utf8(name: str, content: bytes) -> bytes:
    """A table's text recoded, and anything that is not text refused."""
    remedy = "Save the table as CSV or xlsx."
    for start, what in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise InputError(f"{name} is {what}, which cannot be read. {remedy}")
    try:
        content = decode(content).encode()
    except UnicodeError:
        raise InputError(f"{name} is cut short or is not a text file. {remedy}") from None
    content = content.rstrip(b"\x00\x1a")  # padding, and the end-of-file mark of DOS
    if (nul := content.find(b"\x00")) >= 0:
        row = content.count(b"\n", 0, nul) + 1
        raise InputError(
            f"{name}, row {row}: a NUL byte shows that the file is damaged or not text. {remedy}"
        )
    return content


def lines_of(content: bytes) -> io.TextIOWrapper:
    """Lines of UTF-8, with any line ending."""
    return io.TextIOWrapper(io.BytesIO(content), "utf-8")
