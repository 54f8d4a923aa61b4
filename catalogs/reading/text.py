"""Text files in the encodings that editors and spreadsheets really save."""

import codecs
from pathlib import Path

from ...engine.errors import InputError

MAX_FILE_BYTES = 20_000_000

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 has a zero in one half of every digit and Latin letter.
    if data.count(0) > len(data) / 4:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    # Legacy text is seldom valid UTF-8 by chance, so mostly valid UTF-8 is a damaged file, not a legacy one.
    lenient = data.decode("utf-8", errors="replace")
    damaged = lenient.count("\ufffd")
    sound = len(lenient) - len(lenient.encode("ascii", errors="ignore")) - damaged
    return "utf-8" if not damaged or sound > 2 * damaged else "cp1250"


def decode(data: bytes, where: str) -> str:
    """The text of a file in UTF-8, UTF-16 or Windows-1250, with every line ending made `\\n`."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        text = data[: error.start].decode(encoding, errors="ignore") + "\0"
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            f"{where}, line {line}: this is not text in UTF-8, UTF-16 or Windows-1250. "
            "Save the file as UTF-8 text."
        )
    # DOS programs end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def read_bytes(path: str | Path, limit: int = MAX_FILE_BYTES) -> bytes:
    """The content of a user's file, refused if it holds more than `limit` bytes."""
    try:
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check its name and folder.") from None
    except IsADirectoryError:
        raise InputError(f"{path}: this is a folder. Name a file in it.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read ({reason}). Check its name and permissions.") from None
    if len(data) > limit:
        raise InputError(
            f"{path}: the file is over the limit of {limit / 1e6:g} MB. Keep only what is needed."
        )
    return data


def read_text(path: str | Path, limit: int = MAX_FILE_BYTES) -> str:
    """The text of a user's file of at most `limit` bytes; see `decode`."""
    return decode(read_bytes(path, limit), str(path))
