"""The saved figures."""

from xml.etree import ElementTree

import pytest

from cnavg_cli.errors import UsageError
from cnavg_cli.outputs.report.figures import save_figures
from tests.cli.running import contents
from tests.report.example import HOSTILE, write_example

SVG = "{http://www.w3.org/2000/svg}"


def texts(path):
    return {text.text for text in ElementTree.parse(path).iter(f"{SVG}text")}


def arc_styles(path, colour):
    """The style of each curve in this colour."""
    paths = ElementTree.parse(path).iter(f"{SVG}path")
    curves = (each.get("style", "") for each in paths if each.get("d").count("L") > 3)
    return [style for style in curves if f"stroke: {colour}" in style]


def test_every_figure_is_saved(example):
    save_figures(example, example / "out", format="svg", region=None)
    names = {"genome.svg", "timeline.svg", "cluster_cl_bfb.svg", "chains.svg"}
    assert set(contents(example / "out")) == names
    genome = example / "out" / "genome.svg"
    assert {"T1", "BFB", "PTEN", "Before the doubling", "chr3 (40 Mb)", "32"} <= texts(genome)
    faded = sorted("stroke-opacity: 0.775" in style for style in arc_styles(genome, "#d55e00"))
    assert faded == [False, True, True]
    assert "Breakage-fusion-bridge cycles on chr3" in texts(example / "out" / "cluster_cl_bfb.svg")


@pytest.mark.parametrize(
    ("format", "magic"), [("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89PNG")]
)
def test_a_region_gives_the_same_bytes_at_any_time(example, monkeypatch, format, magic):
    for folder, time in ("a", "1000000"), ("b", "2000000"):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", time)
        save_figures(example, example / folder, format=format, region="2:19,000,001-22,000,000")
    ((name, content),) = contents(example / "a").items()
    assert name == f"region_chr2_19000001-22000000.{format}"
    assert content.startswith(magic)
    assert contents(example / "b") == {name: content}


def test_names_stay_text_and_a_region_holds_only_its_own(tmp_path):
    write_example(tmp_path, HOSTILE, doubled=False)
    save_figures(tmp_path, tmp_path / "out", format="svg", region=HOSTILE["contig"])
    (figure,) = (tmp_path / "out").iterdir()
    found = texts(figure)
    assert {HOSTILE["sample"], HOSTILE["gene"], f"{HOSTILE['contig']} (60 Mb)"} <= found
    assert not {"MYC", "BFB", "Before the doubling"} & found
    assert len(arc_styles(figure, "#d55e00")) == 2


def test_a_flat_genome(flat, tmp_path):
    save_figures(flat, tmp_path, format="svg", region=None)
    assert set(contents(tmp_path)) == {"genome.svg", "timeline.svg", "karyotype.svg", "chains.svg"}
    assert "chr1 (9 Mb)" in texts(tmp_path / "genome.svg")


@pytest.mark.parametrize(("format", "region"), [("gif", None), ("svg", "chr9")])
def test_a_refusal_writes_nothing(example, format, region):
    with pytest.raises(UsageError, match=region or format):
        save_figures(example, example / "out", format=format, region=region)
    assert not (example / "out").exists()


def test_the_karyotype_and_each_circle_are_saved(full):
    save_figures(full, full / "out", format="svg", region=None)
    assert {"der(1)t(1;3)", "dmin(3)", "×38"} <= texts(full / "out" / "karyotype.svg")
    circle = {"ecDNA from chr3, with EGFR", "EGFR", "EGFR*", "38 copies", "probability 0.30"}
    assert circle <= texts(full / "out" / "ecdna1.svg")
    assert {"Unsettled", "major homologue"} <= texts(full / "out" / "genome.svg")
