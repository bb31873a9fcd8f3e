"""Atomic writes, and the dialect of the tables."""

import errno
from pathlib import Path

import pytest

from cnavg_cli.errors import DataError
from cnavg_cli.outputs.stored import atomic
from cnavg_cli.outputs.tables.tsv import format_cell, read_tsv, write_tsv


def contents(directory):
    return {path.name: path.read_text() for path in directory.iterdir()}


def test_a_full_disk_leaves_the_old_file_alone(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    atomic.write_text(tmp_path / "a", "old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(DataError, match=r"cannot write .*a: No space left"):
        atomic.write_text(tmp_path / "a", "new")
    assert contents(tmp_path) == {"a": "old"}


def test_a_link_is_written_through_and_a_directory_is_not_replaced(tmp_path):
    (tmp_path / "link").symlink_to("target")
    atomic.write_text(tmp_path / "link", "new")
    assert (tmp_path / "target").read_text() == "new"
    with pytest.raises(DataError, match="it is a directory"):
        atomic.write_text(tmp_path, "new")


def test_only_a_files_own_leftovers_are_removed(tmp_path):
    for name in ("a[1]", ".a[1].0123abcd.partial", ".a1.0123abcd.partial"):
        (tmp_path / name).touch()
    atomic.remove_leftovers(tmp_path / "a[1]")
    assert set(contents(tmp_path)) == {"a[1]", ".a1.0123abcd.partial"}


def test_staged_files_arrive_together_and_spare_the_others(tmp_path):
    for name in "ac":
        (tmp_path / name).write_text("old")
    with atomic.staged(tmp_path) as stage:
        for name in "ab":
            (stage / name).write_text("new")
        assert (tmp_path / "a").read_text() == "old"
    assert contents(tmp_path) == {"a": "new", "b": "new", "c": "old"}


def test_an_interrupted_stage_leaves_no_directory(tmp_path):
    with pytest.raises(KeyboardInterrupt), atomic.staged(tmp_path / "x" / "y") as stage:
        (stage / "a").write_text("new")
        raise KeyboardInterrupt
    assert contents(tmp_path) == {}


@pytest.mark.parametrize("failing", range(5))
def test_a_failure_at_any_move_restores_the_old_files(tmp_path, monkeypatch, failing):
    moves, replace = iter(range(100)), Path.replace

    def unreliable(source, target):
        if next(moves) == failing:
            raise OSError(errno.EIO, "Input/output error")
        return replace(source, target)

    for name in "ac":
        (tmp_path / name).write_text("old")
    monkeypatch.setattr(Path, "replace", unreliable)
    with pytest.raises(DataError, match="Input/output"), atomic.staged(tmp_path) as stage:
        for name in "abc":
            (stage / name).write_text("new")
    assert contents(tmp_path) == {"a": "old", "c": "old"}


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        (None, "."),
        (100.0, "100"),
        (-0.00001, "0"),
        (2 / 3, "0.6667"),
        (True, "true"),
        (["a", "b"], "a,b"),
        ("a\tb\n", "a b "),
        ("-", "-"),
        ("+2", "+2"),
        ("=1+1", "'=1+1"),
        ("-A1", "'-A1"),
    ],
)
def test_cells(value, cell):
    assert format_cell(value) == cell


def test_text_survives_a_round_trip(tmp_path):
    rows = [{"id": text} for text in ("=SUM(A1)", "'=x", "'plain", "@é", '"q', "+", None)]
    write_tsv(tmp_path / "table", ["id"], rows)
    assert read_tsv(tmp_path / "table") == rows


def test_a_table_that_was_cut_short_is_refused(tmp_path):
    (tmp_path / "table").write_text("a\tb\n1\t2\n3")
    with pytest.raises(DataError, match="line 3: 1 cells under 2 columns"):
        read_tsv(tmp_path / "table")
