"""Bytes to lines of text, whatever the encoding."""

import codecs
import io
import re

from analysis.errors import InputError
from analysis.inputs.problems import quote

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel file (.xls) or a workbook with a password",
    b"%PDF": "a PDF",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
    b"HEADER RECORD*******": "a SAS transport file",
    b"PAR1": "a Parquet file",
    b"$FL2": "an SPSS file",
    b"<?xml": "an XML file",
    b"<html": "a web page",
    b"<!DOCTYPE": "a web page",
    b"{": "JSON or rich text",
}
# The usual encodings of older Macs, central Europe, DOS, Cyrillic and Arabic.
_OTHER_ENCODINGS = ("mac-roman", "cp1250", "cp850", "cp1251", "cp1256")
_SAMPLED_BYTES = 10**6
_WORD = re.compile(rb"[A-Za-z\x80-\xff]{2,40}")
# What English, French, Spanish and Portuguese words lack, but other encodings give when
# they are read as Windows-1252.
_GARBLED = re.compile(
    r"[a-z][À-ÖØ-ÞŠŒŽŸ]|[A-Z][ŠŽŸ][a-z]|[\ufffdƒˆ˜¤¦¨¯¸‚ÐÞðþýÝ]|[À-ÿ]{4}"
    r"|[^\W\d][†‡‰‹›•¡¢£¥§©«¬®±¶»¼½¾¿„“”…™][^\W\d]|^[£¥¯][a-zà-ÿ]|[a-z][¹³¥£¾]|[A-Za-z][–—ºª][a-z]"
    r"|[a-z][†‡‰‹›•]|[Œœ](?![uiUI])|ñ(?![aeiouáéíóú])|[^\W\d]ò$|õ(?!e)"
)


def check_encoding(encoding: object) -> None:
    """Refuse a name that is not that of a text encoding."""
    try:
        "age".encode(encoding)  # type: ignore[arg-type]
    except (LookupError, TypeError, ValueError):
        raise InputError(
            f"--encoding is {encoding!r}, which is not a known encoding. Give a name such as "
            f"utf-8, cp1252, {', '.join(_OTHER_ENCODINGS)}."
        ) from None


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


def _is_utf8(content: bytes) -> bool:
    try:
        return content.isascii() or bool(content.decode())
    except UnicodeError:
        return False


def _account_of_guess(name: str, content: bytes) -> tuple[list[str], str | None]:
    """A note that Windows-1252 was assumed, and a warning if some word then looks garbled."""
    words = [x for x in dict.fromkeys(_WORD.findall(content[:_SAMPLED_BYTES])) if not _is_utf8(x)]
    texts = {word: word.decode("cp1252", "replace") for word in words}
    garbled = [word for word, text in texts.items() if _GARBLED.search(text)]
    if not garbled:
        example = f" such as {quote(texts[words[0]])}" if words else ""
        note = (
            f"The text is not UTF-8, and was read as Windows-1252. If words{example} are spelt "
            "wrongly, name the encoding, as in --encoding cp1250 or --encoding mac-roman."
        )
        return [note], None
    readings = {other: garbled[0].decode(other, "replace") for other in _OTHER_ENCODINGS}
    choices = [
        f"{quote(text)} with --encoding {other}"
        for other, text in readings.items()
        if text.isalpha() and text[1:] in (text[1:].lower(), text[1:].upper())
    ]
    remedy = f"It would be {', or '.join(choices)}." if choices else "Name it with --encoding NAME."
    return [], (
        f"{name} seems to have another encoding than UTF-8 or Windows-1252, since a word reads as "
        f"{quote(texts[garbled[0]])}. {remedy}"
    )


def _decode_as(name: str, content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding).removeprefix("\ufeff")
    except UnicodeError as error:
        row = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{name}, row {row}: the text is not in {encoding}. Give --encoding another name."
        ) from None


def as_utf8(name: str, content: bytes, encoding: str | None) -> tuple[bytes, list[str], str | None]:
    """A table's text recoded, with notes on the encoding and any doubt about it.

    Text that is plainly Unicode is read as such whatever ``encoding`` says, since one option
    serves all the files of a command. Anything that is not text is refused.
    """
    remedy = "Save the table as CSV or xlsx."
    for start, what in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise InputError(f"{name} is {what}, which cannot be read. {remedy}")
    notes: list[str] = []
    doubt = None
    is_unicode = bool(_wide_encoding(content)) or _is_utf8(content)
    if encoding and not is_unicode:
        content = _decode_as(name, content, encoding).encode()
    elif not is_unicode:
        notes, doubt = _account_of_guess(name, content)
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
    return content, notes, doubt


def lines_of(content: bytes) -> io.TextIOWrapper:
    """Lines of UTF-8, with any line ending."""
    return io.TextIOWrapper(io.BytesIO(content), "utf-8")
