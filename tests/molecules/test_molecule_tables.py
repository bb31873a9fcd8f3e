import hashlib
import re
from collections import Counter

import pytest

from cnavg_cli.inputs.amplicon_graph import read_amplicon_junctions, read_amplicon_segments
from cnavg_cli.molecules import replay
from tests.molecules.replaying import Results
from tests.summary.tumours import Genome

DELETIONS = {"a": "chr1:10e6+ chr1:11e6-", "b": "chr1:20e6+ chr1:21e6-"}
CIRCLES = {"c": "chr1:60e6- chr1:62e6+", "d": "chr1:61e6+ chr1:61.5e6-"}


def test_links_name_the_ends_that_face(tmp_path):
    genome = Genome(DELETIONS | {"t": "chr1:30e6- chr1:31e6+"}, ploidy=1)
    results = Results(tmp_path, genome, "a; b; t")
    assert [" ".join(row.values()) for row in results["links"]] == ["a 2 b 1 1", "b 2 t 2 1"]


def test_molecules_add_up_to_segments_and_name_their_events(tmp_path):
    genome = Genome(DELETIONS | {"t": "chr2:60e6+ chr3:70e6+", "u": "chr2:60e6- chr3:70e6-"})
    results = Results(tmp_path, genome, "a; t u | b; -chr4")
    copies = Counter()
    for row in results["molecules"]:
        for chrom, start, end in re.findall(r"(\w+):(\d+)-(\d+):[+-]", row["path"]):
            for index, segment in enumerate(results["segments"]):
                if segment["chrom"] == chrom and int(start) <= int(segment["start"]) <= int(end):
                    copies[index] += int(row["copies"])
    assert [copies[n] for n in range(len(copies))] == [
        int(row["copy_number"]) for row in results["segments"]
    ]
    made = {row["junction_id"]: row["event_id"] for row in results["junctions"]}
    (dicentric,) = (row for row in results["molecules"] if row["junctions"] == "t")
    assert dicentric | {"molecule_id": ""} == {
        "molecule_id": "",
        "name": "dic(2;3)",
        "copies": "2",
        "circular": "false",
        "centromeres": "2",
        "length": "130000000",
        "path": "chr3:1-70000000:+,chr2:1-60000000:-",
        "junctions": "t",
        "probability": "1",
        "events": made["t"],
        "chrom": "chr3",
    }


def test_rival_circles(tmp_path):
    genome = Genome(CIRCLES | {"e": "chr1:61.2e6- chr1:61.3e6+"})
    results = Results(tmp_path, genome, "c; d; c d @9; e; e @9", "c; d; e; c d e @9")
    rows = {row["junctions"]: row for row in results["circles"] if row["ecdna_id"] == "ecdna1"}
    assert (rows["d,c"]["copies"], rows["d,c"]["length"]) == ("10", "1500000")
    assert rows["d,c"]["path"] == "chr1:60000001-61000000:+,chr1:61500001-62000000:+"
    assert results.summary["ecdna"][0]["probability"] == 1

    cycles = (tmp_path / "ecdna1_cycles.txt").read_text().splitlines()
    assert "Segment\t1\tchr1\t60000001\t61000000" in cycles
    assert sum(line.startswith("Cycle=") for line in cycles) == len(rows)
    graph = tmp_path / "ecdna1_graph.txt"
    assert read_amplicon_segments(graph).segments[0].copy_number == 12
    assert {call.copy_number for call in read_amplicon_junctions(graph).junctions} == {10}


def test_a_structure_has_the_share_of_histories_that_give_it(tmp_path):
    genome = Genome({"a": "chr1:60e6- chr1:62e6+", "b": "chr1:61e6- chr1:63e6+"})
    results = Results(
        tmp_path, genome, "a @10; b @10", "a b; a b @9", "a @10; b @10", "b @10; a @10"
    )
    found = dict(results.cells("circles", "junctions probability"))
    assert float(found["a"]) >= 0.75
    assert float(found["a"]) == float(found["b"])


def test_what_is_missing_is_said(tmp_path):
    results = Results(tmp_path, Genome(DELETIONS), "a; b", centromeres=())
    assert set(results.summary["missing"]) == {"genes", "alleles", "assembly"}
    assert {row["centromeres"] for row in results["molecules"]} == {None}
    assert not (tmp_path / "fusions.tsv").exists()


def test_too_many_copies_give_a_warning(tmp_path, monkeypatch):
    monkeypatch.setattr(replay, "MOST_WORK", 10)
    results = Results(tmp_path, Genome(DELETIONS), "a; b")
    assert results["molecules"] == []
    assert any("too many copies" in warning for warning in results.summary["warnings"])


def breakends(left, right):
    """The inner ends of the two deletions."""
    return [
        f"chr1\t11000001\ta2\tN\t]chr1:10000000]N\t.\t.\t{left}",
        f"chr1\t20000000\tb1\tN\tN[chr1:21000001[\t.\t.\t{right}",
    ]


def deletions(left, right):
    return [
        f"chr1\t10000000\ta\tN\t<DEL>\t.\t.\tEND=11000000;{left}",
        f"chr1\t20000000\tb\tN\t<DEL>\t.\t.\tEND=21000000;{right}",
    ]


def phased_results(folder, records, move=False):
    genome, path = Genome(DELETIONS), folder / "calls.vcf"
    header = ["##fileformat=VCFv4.2", "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO"]
    path.write_text("\n".join([*header, *records, ""]))
    digest = hashlib.sha256(path.read_bytes()).hexdigest()
    entry = {"role": "breakpoints", "format": "vcf", "path": str(path), "sha256": digest}
    rows = tuple(
        type(record)(**vars(record) | {"source": 0, "record_numbers": (number,)})
        for number, record in enumerate(genome.balanced("a; b").records)
    )
    if move:
        path.unlink()
    return Results(folder, genome, "a; b", records=rows, provenance={"inputs": [entry]})


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        (breakends("BEID=asm1,asm2", "BEID=asm2"), 1),
        (breakends("BEID=asm1", "BEID=asm2"), 0.5),
        (breakends("LOCAL_LINKED_BY=asm1/9-0", "LOCAL_LINKED_BY=dsb3,asm1/9-0"), 1),
        (breakends("LOCAL_LINKED_BY=dsb3", "LOCAL_LINKED_BY=dsb3"), 0.5),
        (breakends("ASMLNKS=b1", "ASMLNKS=a2"), 1),
        (deletions("PHASESETID=5|7;HP=1|2", "PHASESETID=7|9;HP=2|1"), 1),
        (deletions("PHASESETID=7|7;HP=1|1", "PHASESETID=7|7;HP=2|2"), 0),
        (deletions("PHASESETID=7|7;HP=0|0", "PHASESETID=7|7;HP=0|0"), 0.5),
        (deletions("PHASE=1,7,9,9,PASS,PASS", "PHASE=1,7,9,9,PASS,PASS"), 1),
        (deletions("PHASE=1,7,9,9,PASS,PASS", "PHASE=1,7,9,9,FAIL,PASS"), 0.5),
        (deletions(*["TUMOUR_PS=7;TUMOUR_ALT_HP=0,8,1"] * 2), 1),
        (deletions("X\tGT:PS\t0|1:7", "X\tGT:PS\t1|0:7"), 0),
        (deletions("X\tGT:PS\t0|1:7", "X\tGT:PS\t1|0:8"), 0.5),
    ],
)
def test_callers_phasing(tmp_path, records, expected):
    links = phased_results(tmp_path, records)["links"]
    tolerance = 0.11 if expected == 0.5 else 0.04  # Three standard errors of 192 replays.
    assert sum(float(row["probability"]) for row in links) == pytest.approx(expected, abs=tolerance)


def test_a_vcf_that_has_moved(tmp_path):
    results = phased_results(tmp_path, breakends("BEID=asm1", "BEID=asm1"), move=True)
    assert any("without any phasing" in warning for warning in results.summary["warnings"])
