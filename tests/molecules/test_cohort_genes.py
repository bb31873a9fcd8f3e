import cnavg_cli
from cnavg_cli.outputs.tables.tsv import read_tsv
from tests.molecules.replaying import Results, write_gtf
from tests.summary.tumours import Genome


def test_recurrent_fusions_and_losses(tmp_path):
    genome = Genome({"j": "chr1:60.015e6+ chr2:60.015e6-"}, ploidy=1)
    genes = write_gtf(tmp_path / "genes.gtf")
    texts = {"early": "j |", "late": "| j", "single": "j", "bare": "j"}
    for name, text in texts.items():
        (tmp_path / name).mkdir()
        Results(tmp_path / name, genome, text, genes=None if name == "bare" else genes)
    cnavg_cli.cohort([tmp_path / name for name in texts], tmp_path)

    def lines(name):
        return [" ".join(row.values()) for row in read_tsv(tmp_path / name)]

    assert lines("cohort_fusions.tsv") == ["AAA BBB 3 3 2 1 0.5 early,late,single 3"]
    assert lines("cohort_gene_losses.tsv") == ["AAA chr1 2 3 1 1 1 early,single"]
