"""Bytes in and out: limits, encodings, and writes that cannot be left half done."""

import codecs
import os
import shutil
import uuid
from pathlib import Path

MAX_BYTES = 100_000_000
PathLike = str | os.PathLike[str]
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_bytes(path: PathLike) -> bytes:
    with open(path, "rb") as file:
        data = b"" if os.fstat(file.fileno()).st_size > MAX_BYTES else file.read(MAX_BYTES + 1)
        if max(len(data), os.fstat(file.fileno()).st_size) > MAX_BYTES:
            raise ValueError(f"The file is larger than the limit of {MAX_BYTES // 10**6} MB.")
    return data


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, with plain line ends, and its encoding. What is not Unicode is Windows-1252."""
    marked = [name for mark, name in _MARKS.items() if data.startswith(mark)][:1]
    if not marked and data[:400].count(0) > len(data[:400]) / 4:
        marked = ["utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"]
    for name in [encoding] if encoding else marked or ["utf-8", "cp1252", "latin-1"]:
        try:
            text = data.decode(name)
        except LookupError:
            raise ValueError(f"There is no encoding named {name!r}.") from None
        except UnicodeError:
            continue
        if "\0" in text.rstrip("\0"):
            raise ValueError("The file is not text. Save it as CSV or xlsx.")
        return text.strip("\ufeff\x1a\0").replace("\r\n", "\n").replace("\r", "\n"), name
    raise ValueError(f"The file is not valid {name}. Name its encoding with --encoding.")


def write_atomically(path: PathLike, text: str) -> None:
    """Write beside the target and then swap, so that a failure leaves the old file whole."""
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or device cannot be swapped
        Path(path).write_text(text, encoding="utf-8")
        return
    target = Path(path).resolve()
    scratch = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with open(scratch, "x", encoding="utf-8", newline="") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        os.replace(scratch, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        scratch.unlink(missing_ok=True)
