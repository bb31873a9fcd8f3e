import pickle
import re
import shutil

import pytest

import cnavg_cli
from benchmarks.common import ROOT
from cnavg_cli.outputs.tables.tsv import write_tsv
from tests.cli.running import table
from tests.cli.stored_checkpoints import STORE

TANGLED = STORE / "version1" / "tangled"


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("load") / "results"
    cnavg_cli.summarize(TANGLED / "graph.cnavg", TANGLED / "checkpoint.cnavg", folder, report=False)
    return folder


def write(path, **columns):
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    write_tsv(path, list(columns), rows)


def types(frame):
    return frame.dtypes.astype(str).tolist()


def test_every_table_loads_whole(results):
    loaded = pickle.loads(pickle.dumps(cnavg_cli.load(str(results))))
    assert set(loaded.tables) == {path.stem for path in results.glob("*.tsv")}
    for name, frame in loaded.tables.items():
        missing = [[cell == "." for cell in row.values()] for row in table(results / f"{name}.tsv")]
        assert frame.isna().to_numpy().tolist() == missing
    assert len(loaded.history) == loaded.summary["best_history_steps"]
    assert not hasattr(loaded, "nothing")


def test_a_table_of_version_1():
    events = cnavg_cli.load(TANGLED).events.set_index("event_id")
    row = events.loc[["ev_6d5b3755e74f"], ["chrom", "start", "likelihood", "converged"]]
    assert types(row) == ["string", "Int64", "float64", "boolean"]
    assert row.iloc[0].tolist() == ["chr2", 204869976, 0.9141, False]


def test_names_stay_text(tmp_path):
    names = ["007", "1e5", "NA", "true", "=1+1", "'=1", "'a", '"b', "-x", "#c"]
    write(tmp_path / "junctions.tsv", junction_id=names, chrom1=[1] * 10, strand1=["+"] * 10)
    junctions = cnavg_cli.load(tmp_path).junctions
    assert junctions.to_numpy().tolist() == [[name, "1", "+"] for name in names]


def test_types_do_not_depend_on_the_rows(tmp_path):
    for rows in ([], [None], [1]):
        write(tmp_path / "links.tsv", junction_a=rows, end_a=rows, probability=rows)
        assert types(cnavg_cli.load(tmp_path).links) == ["string", "Int64", "float64"]


def test_unknown_tables_and_columns(tmp_path, caplog):
    write(tmp_path / "events.tsv", event_id=["a"])
    write(tmp_path / "new.tsv", n=[2], x=[0.5], p_x=[1], ok=[True], code=["007"], clone_id=[1])
    (tmp_path / "notes.tsv").write_text("# mine\na\tb\n")
    loaded = cnavg_cli.load(tmp_path)
    assert types(loaded.new) == ["Int64", "float64", "float64", "boolean", "string", "string"]
    assert "notes" not in loaded.tables and "notes.tsv is left out" in caplog.text


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("events.tsv", "likelihood\n1\nhigh\n", "line 3: likelihood cannot be 'high'"),
        ("events.tsv", "a\tb\n1\n", "line 2"),
        ("events.tsv", "", "empty"),
        ("summary.json", "[]", "damaged"),
        ("summary.json", '{"format_version": 99}', "upgrade"),
    ],
)
def test_damage_is_named(results, tmp_path, name, text, words):
    copy = shutil.copytree(results, tmp_path / "copy")
    (copy / name).write_text(text)
    with pytest.raises(cnavg_cli.DataError, match=f"{name}.*{words}"):
        cnavg_cli.load(copy)


def test_a_directory_without_results(tmp_path):
    for folder in (tmp_path, tmp_path / "absent"):
        with pytest.raises(cnavg_cli.DataError, match="holds no results"):
            cnavg_cli.load(folder)


def test_the_example_in_the_docs(results, monkeypatch, capsys):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/settings.md").read_text(), re.DOTALL)
    (example,) = (block for block in blocks if ".load(" in block)
    monkeypatch.chdir(results.parent)
    exec(example, {"cnavg_cli": cnavg_cli})
    assert "inversion" in capsys.readouterr().out
