import random

import pytest

from cnavg_cli.inputs import gff_skimming
from cnavg_cli.inputs.gene_models import Transcript
from cnavg_cli.inputs.genes import read_genes
from cnavg_cli.inputs.gff import gff_genes
from cnavg_cli.inputs.text import read_lines
from tests.inputs.reading import refusal, tabbed

WANTED = Transcript("T2", False, ((101, 200), (501, 600)), (151, 550))
ROW = "1 - 100 600 150 550 2 100,500, 200,600,"


def features(*rows):
    return "".join(
        f"1\ttoy\t{kind}\t{start}\t{end}\t.\t-\t0\t{text}\n" for kind, start, end, text in rows
    )


def parts(short, long):
    yield from (("exon", 101, 200, short), ("CDS", 151, 180, short))
    yield from (("exon", 501, 600, long), ("exon", 101, 200, long))
    yield from (("CDS", 501, 550, long), ("CDS", 151, 200, long))


def gtf_ids(name, more=""):
    return f'gene_id "G"; transcript_id "{name}"; gene_name "AAA"; {more}'


GENE = ("gene", 101, 600, 'gene_id "G"; gene_name "AAA";')
FILES = {
    "gtf": features(GENE, *parts(gtf_ids("T1"), gtf_ids("T2"))),
    "gtf without genes": features(*parts(gtf_ids("T1"), gtf_ids("T2"))),
    "gff3, children first": features(
        *parts("Parent=rna:T1", "Parent=rna:T2"),
        *(("mRNA", 101, 600, f"ID=rna:{n};Parent=gene:G;transcript_id={n}") for n in ("T1", "T2")),
        ("gene", 101, 600, "ID=gene:G;Name=AAA;gene_id=G"),
    ),
    "refFlat": tabbed("AAA T1 1 - 100 200 150 180 1 100, 200,", f"AAA T2 {ROW}"),
    "refGene": tabbed(f"585 T2 {ROW} 0 AAA cmpl cmpl 1,0,"),
    "csv with a title": 'Genes\nAAA,T2,1,-,100,600,150,550,2,"100,500,","200,600,"\n',
    "header": tabbed(
        "gene transcript chrom strand cdsStart cdsEnd exonStarts exonEnds",
        "AAA T2 1 - 150 550 100,500, 200,600,",
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_the_longest_coding_sequence_stands_for_a_gene(name, write):
    (gene,) = read_genes(write(FILES[name]))
    assert (gene.name, gene.start, gene.end, gene.transcript) == ("AAA", 101, 600, WANTED)


@pytest.mark.parametrize("genes", [[GENE], []])
@pytest.mark.parametrize("tag", ["MANE_Select", "Ensembl_canonical"])
def test_unless_another_is_tagged(genes, tag, write):
    text = features(*genes, *parts(gtf_ids("T1", f'tag "{tag}";'), gtf_ids("T2")))
    assert read_genes(write(text))[0].transcript.id == "T1"


def test_a_file_that_changes_is_read_again(tmp_path):
    path = tmp_path / "genes.txt"
    for name in ("AAA", "BBBB"):
        path.write_text(tabbed(f"{name} T2 {ROW}"))
        assert read_genes(path)[0].name == name


def test_a_truncated_table(write):
    text = tabbed(f"AAA T2 {ROW}", f"BBB T3 {ROW[:-4]}")
    assert "line 2: not a transcript" in refusal(read_genes, write(text))


@pytest.mark.parametrize("shuffled", [False, True])
def test_skimming_changes_nothing(shuffled, tmp_path, monkeypatch):
    rng, rows = random.Random(1), []
    for gene in range(200):
        rows.append(("gene", 1, 9000, f'gene_id "G{gene}";'))
        for number in range(4):
            tag = rng.choice(["basic", "basic", "appris_principal", "Ensembl_canonical"])
            ids = f'gene_id "G{gene}"; transcript_id "T{gene}.{number}"; tag "{tag}";'
            rows += [(kind, 1, 100 + 7 * number, ids) for kind in ("transcript", "exon", "CDS")]
    if shuffled:
        rng.shuffle(rows)
    path = tmp_path / "genes.gtf"
    path.write_text(features(*rows))
    monkeypatch.setattr(gff_skimming, "_CHUNK", 500)
    skimmed, whole = list(gff_skimming.skim(path)), list(read_lines(path))
    assert shuffled or len(skimmed) < 0.75 * len(whole)
    assert all(whole[line.number - 1] == line for line in skimmed if line.text)
    assert [gene.transcript for gene in gff_genes(path, skimmed)] == [
        gene.transcript for gene in gff_genes(path, whole)
    ]
