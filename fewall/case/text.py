"""Reads a text file as people save it."""

from __future__ import annotations

import codecs
import unicodedata
from pathlib import Path

from fewall.errors import CaseError

LARGEST_FILE = 20_000_000  # bytes


def read_text(path: Path) -> str:
    """Decode by the byte-order mark, else as UTF-8, else as Windows-1252; line ends become LF."""
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        raise CaseError(f"{path}: there is no such file. Check the name and the folder.") from None
    except OSError as error:
        raise CaseError(f"{path}: cannot be read ({error.strerror}). Name a text file.") from None
    if len(data) > LARGEST_FILE:
        raise CaseError(f"{path}: is larger than {LARGEST_FILE // 10**6} MB. Is it the right file?")
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if wide else ("utf-8-sig", "cp1252"):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
    raise CaseError(f"{path}: is not plain text in a known encoding. Save it as UTF-8.")
