"""Writing that leaves either the old files or the new ones, whatever stops it half way."""

import glob
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from cnavg_cli.errors import DataError


def write_bytes(path: Path, content: bytes) -> None:
    """Replace a file in one step, making its directory if need be."""
    target = Path(os.path.realpath(path))
    partial = target.with_name(_partial_name(target.name, secrets.token_hex(4)))
    with _explained(path):
        _check_replaceable(target)
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(content)
            _flush(partial)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
        _flush_directory(target.parent)


def write_text(path: Path, text: str) -> None:
    """Replace a file in one step, in UTF-8 and with the line ends that `text` has."""
    write_bytes(path, text.encode("utf-8", errors="backslashreplace"))


def remove_leftovers(path: Path) -> None:
    """Remove what killed writers of a file left beside it. No other writer may be at work."""
    target = Path(os.path.realpath(path))
    pattern = glob.escape(_partial_name(target.name, "\0")).replace("\0", "[0-9a-f]" * 8)
    with _explained(path):
        for leftover in target.parent.glob(pattern):
            leftover.unlink(missing_ok=True)


@contextmanager
def staged(directory: Path) -> Iterator[Path]:
    """Yield an empty folder, whose files all move into `directory` if the block succeeds.

    Otherwise none does, and `directory` is as it was. Its other files are left alone.
    """
    workspace = directory / _partial_name("staging", secrets.token_hex(4))
    new, old = workspace / "new", workspace / "old"
    with _explained(directory):
        missing = [folder for folder in (directory, *directory.parents) if not folder.exists()]
        try:
            new.mkdir(parents=True)
            old.mkdir()
            yield new
            _publish(new, old, directory)
        except DataError as error:
            raise DataError(str(error).replace(str(new), str(directory))) from error
        finally:
            shutil.rmtree(workspace, ignore_errors=True)
            for folder in missing:
                with suppress(OSError):  # Only an empty one goes.
                    folder.rmdir()


def _partial_name(name: str, token: str) -> str:
    return f".{name[:200]}.{token}.partial"


def _publish(new: Path, old: Path, directory: Path) -> None:
    names = sorted(entry.name for entry in new.iterdir())
    for name in names:
        if (new / name).is_file():
            _check_replaceable(directory / name)
            _flush(new / name)
    try:
        # Every old file leaves before a new one comes, so even a kill cannot mix two runs.
        for name in names:
            if os.path.lexists(directory / name):
                (directory / name).replace(old / name)
        for name in names:
            (new / name).replace(directory / name)
    except BaseException:
        for name in names:
            if not os.path.lexists(new / name):
                (directory / name).replace(new / name)
            if os.path.lexists(old / name):
                (old / name).replace(directory / name)
        raise
    _flush_directory(directory)


def _check_replaceable(path: Path) -> None:
    if path.exists() and not path.is_file():
        what = "a directory" if path.is_dir() else "not an ordinary file"
        raise DataError(f"cannot write {path}: it is {what}; choose another output path")


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _flush_directory(directory: Path) -> None:
    with suppress(OSError):  # Some network file systems cannot.
        _flush(directory)


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = error.strerror or str(error)
        raise DataError(
            f"cannot write {path}: {cause}; check the path, its permissions and the free space"
        ) from error
