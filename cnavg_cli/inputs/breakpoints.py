"""Read any caller's junctions."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain
from pathlib import Path

from cnavg_cli.errors import UsageError
from cnavg_cli.inputs.amplicon_graph import is_amplicon_graph, read_amplicon_junctions
from cnavg_cli.inputs.bedpe import STRAND_CONVENTIONS, read_bedpe
from cnavg_cli.inputs.junctions import Ceiling
from cnavg_cli.inputs.records import JunctionCall, JunctionCalls
from cnavg_cli.inputs.sheets import read_calls
from cnavg_cli.inputs.text import Line, quote
from cnavg_cli.inputs.vcf_junctions import read_vcf_junctions

_AMPLIFIED = 5
_ORDINARY = 2


def read_breakpoints(
    path: Path,
    *,
    sample: str | None = None,
    strands: str = "auto",
    normal: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    ceiling: Ceiling | None = None,
) -> JunctionCalls:
    """The junctions in a VCF, BCF or table. `strands` is a table's strand convention.

    `columns` maps roles, the keys of `bedpe_names.NAMES`, to the names or numbers of its columns.
    A VCF is refused as soon as it is seen to be over the `ceiling`.
    """
    if strands != "auto" and strands not in STRAND_CONVENTIONS:
        choices = ", ".join(["auto", *STRAND_CONVENTIONS])
        raise UsageError(f"{quote(strands)} is no strand convention; choose from {choices}")

    def read(is_vcf: bool, lines: Iterator[Line]) -> JunctionCalls:
        if is_vcf:
            return read_vcf_junctions(path, lines, sample, normal, ceiling)
        first = next((line for line in lines if line.text.strip()), None)
        # A BEDPE needs no header, so that of a quiet genome can be empty.
        if first is None and ".bedpe" in path.name.lower():
            warning = f"{path.name} is empty, and is taken to mean that there are no junctions"
            return JunctionCalls((), "BEDPE", warnings=(warning,))
        rows = chain([first] if first else [], lines)
        return read_bedpe(path, rows, sample, strands, columns or {})

    if is_amplicon_graph(path):
        calls = read_amplicon_junctions(path)
        return replace(calls, junctions=tuple(map(_with_ordinary_flank, calls.junctions)))
    return read_calls(path, read, sheet, "--breakpoints-sheet")


def _with_ordinary_flank(call: JunctionCall) -> JunctionCall:
    """Copies that leave an amplicon's interval run on along the chromosome, unless amplified."""
    if call.rejection and call.copy_number and call.copy_number > _AMPLIFIED:
        return replace(call, rejection=None, copy_number=call.copy_number - _ORDINARY)
    return call
