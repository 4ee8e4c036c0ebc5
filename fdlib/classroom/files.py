"""Read text however it was saved, and write files whole."""

import json
import os
from pathlib import Path


def decode(content: bytes) -> tuple[str, str]:
    """The text, with its byte-order mark if it has one, and the encoding that gives the same bytes back."""
    encoding = json.detect_encoding(content).removesuffix("-sig")  # tells UTF-8, -16 and -32 apart, in any text
    if encoding in ("utf-16", "utf-32"):
        encoding += "-le" if content.startswith(b"\xff") else "-be"
    for attempt in encoding, "cp1252":
        try:
            return content.decode(attempt), attempt
        except UnicodeDecodeError:
            continue
    return content.decode("latin-1"), "latin-1"


def plain_text(content: bytes) -> str:
    """The text, with no byte-order mark, and with each line ended by a line feed."""
    return decode(content)[0].lstrip("\ufeff").replace("\r\n", "\n")


def write_whole(path: Path, content: bytes) -> None:
    """All or nothing, so that an interruption cannot leave half a file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    try:
        draft.write_bytes(content)
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)
