"""From bytes, perhaps compressed and in any common encoding, to text with plain line ends."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain

from solver.errors import InputError
from solver.lazy import pattern
from solver.read.files import bounds

BLOCK = 1 << 16
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_ZEROS = {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}
_FOREIGN = {
    b"PK\x03\x04": "a workbook or zip archive; save it as CSV, or unpack it",
    b"\xd0\xcf\x11\xe0": "a workbook; save it as CSV",
    b"\xfd7zX": "compressed with xz; unpack it",
    b"BZh9": "compressed with bzip2; unpack it",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it",
    b"%PDF": "a PDF document",
}

# A byte that is not UTF-8 travels through the parsers as a private character, since it matters only in a field that
# is used. The signs of Windows-1252 are restored at once: no letter that a formula could hold is mistaken for them.
_PRIVATE = 0xF700
_SIGNS = "\xa0·×÷²³–—…‘’“”"
_ESCAPED = {0xDC00 + byte: chr(_PRIVATE + byte) for byte in range(128, 256)} | {
    0xDC00 + sign.encode("cp1252")[0]: sign for sign in _SIGNS
}
LEGACY = "[\uf780-\uf7ff]"
# Accents are few, and are letters. Runs of such bytes, or other signs, point to another script.
_NOT_ACCENT = pattern("[^\0-\x7f]{3}|[\uf780-\uf789\uf78b\uf78d\uf78f-\uf799\uf79b\uf79d\uf7a1-\uf7bf]")


def decoded(blocks: Iterator[bytes]) -> Iterator[str]:
    """The text in pieces of bounded length."""
    start, blocks = _peek(blocks)
    if start.startswith(b"\x1f\x8b"):
        start, blocks = _peek(_expanded(blocks))
    if start in _FOREIGN:
        raise InputError(f"it is {_FOREIGN[start]}")
    zeros = "".join("x" if byte else "0" for byte in start)
    encoding = next((name for mark, name in _MARKS if start.startswith(mark)), _ZEROS.get(zeros, "utf-8"))
    errors = "surrogateescape" if encoding == "utf-8" else "replace"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), translate=True)
    for block in chain(filter(None, blocks), [b""]):
        piece = decoder.decode(block, final=not block)
        if piece:
            # Files that were joined have byte-order marks in the middle.
            yield piece if piece.isascii() else piece.replace("\ufeff", "").translate(_ESCAPED)


def restored(text: str, what: str, prose_from: int) -> str:
    """The text with its legacy bytes read as Windows-1252, which is safe only for accents in the prose part."""
    if text.isascii():
        return text
    if re.search("[\ud800-\udfff\ufffd]", text):
        raise InputError(f"{what} has a damaged character; save the file as UTF-8")
    if found := re.search(LEGACY, text[:prose_from]) or (_NOT_ACCENT.search(text) and re.search(LEGACY, text)):
        byte = ord(found[0]) - _PRIVATE
        raise InputError(f"{what} has the byte 0x{byte:X}, whose meaning depends on the code page; save it as UTF-8")
    return re.sub(LEGACY, lambda m: bytes([ord(m[0]) - _PRIVATE]).decode("cp1252", "replace"), text)


def _peek(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The first four bytes, and all the blocks again."""
    start = b""
    for block in blocks:
        start += block
        if len(start) >= 4:
            break
    return start[:4], chain([start], blocks)


def _expanded(blocks: Iterator[bytes]) -> Iterator[bytes]:
    import zlib

    member, taken, given = None, 0, 0
    for block in blocks:
        taken += len(block)
        while block := block if member else block.lstrip(b"\0"):
            member = member or zlib.decompressobj(wbits=31)
            try:
                data = member.decompress(block, BLOCK)
            except zlib.error:
                raise InputError("the gzip data is damaged") from None
            given += len(data)
            if given > max(bounds.FREE_EXPANSION, bounds.EXPANSION * taken):
                raise InputError(f"the gzip data expands more than {bounds.EXPANSION} times, which is the limit")
            yield data
            block, member = (member.unused_data, None) if member.eof else (member.unconsumed_tail, member)
    if member:
        yield member.flush()
        raise InputError("the gzip data is cut short")
