"""Which of a VCF's sample columns is the tumour's, and which is the normal's."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cnavg_cli.errors import UsageError
from cnavg_cli.inputs.samples import find_sample, listing, sample_error
from cnavg_cli.inputs.text import quote
from cnavg_cli.inputs.vcf_file import Vcf

NO_NORMAL = "none"
_DECLARED_TUMOUR = re.compile(r"##(?:tumou?r_sample=|PEDIGREE=<Derived=)([^,>]+)", re.I)
_DECLARED_NORMAL = re.compile(r"##(?:normal_sample=|PEDIGREE=<.*Original=)([^,>]+)", re.I)
_NORMAL = re.compile(
    r"(?<![a-z])(normal|control|germline|blood|ref(erence)?)(?![a-z])(?!.*tumou?r)"
    r"|^TCGA-\w\w-\w{4}-1[01]",
    re.I,
)
_NORMAL_INITIAL = re.compile(r"(?<![a-z])(n|bl|gl|nl|wbc|pbmc|ctrl)[0-9]*($|\.)", re.I)
_TUMOUR = re.compile(
    r"(?<![a-z])(tumou?r|primary|met|meta|metastasis|relapse|recurrence)(?![a-z])"
    r"|(?<![a-z])t[0-9]*($|\.)|^TCGA-\w\w-\w{4}-0",
    re.I,
)
_BOTH = "both sample columns have junctions of their own"
_CLEAR_CONTRAST = 0.2


class Columns(NamedTuple):
    """The tumour's sample column, those of normal samples, and any doubts about them."""

    tumour: int
    normals: tuple[int, ...] = ()
    doubts: tuple[str, ...] = ()
    clear: bool = True
    """False for a pair that could be two callers' views of one tumour, as merging tools write."""


def named_normals(vcf: Vcf, given: str | None) -> list[str]:
    """The columns of normal samples, by the user's word, the header's or their own names."""
    if given is not None and (found := find_sample(vcf.samples, given)):
        return [found]
    declared = _declared(vcf, _DECLARED_NORMAL) or _matching(vcf.samples, _NORMAL)
    # Of two columns, the reads tell more surely than an initial does.
    return declared or (_matching(vcf.samples, _NORMAL_INITIAL) if len(vcf.samples) > 2 else [])


def possible_tumours(vcf: Vcf, normal: str | None) -> list[str]:
    """The columns that may be tumours, going by the header and by their names."""
    others = [name for name in vcf.samples if name not in named_normals(vcf, normal)]
    declared = [name for name in _declared(vcf, _DECLARED_TUMOUR) if name in others]
    return declared or others or list(vcf.samples)


def choose_columns(
    vcf: Vcf, own_reads: Sequence[float], wanted: str | None, normal: str | None, *, paired: bool
) -> Columns:
    """Callers disagree on the order, so of a pair the tumour is the one with reads of its own.

    `own_reads` is for two columns. `paired` says whether this caller gives the normal a column.
    """
    names = vcf.samples
    given = None if normal is None else find_sample(names, normal)
    no_normal = given is None and (normal or "").lower() == NO_NORMAL
    doubts = []
    if normal is not None and not no_normal and (given is None or len(names) < 2):
        columns = listing(names) or "none"
        doubts.append(f"--normal {normal} has no effect, since the sample columns are: {columns}")
    if len(names) < 2:
        return Columns(0, (), tuple(doubts))

    is_pair = len(names) == 2 and paired
    tumour, doubt = _tumour(vcf, own_reads if is_pair else (), wanted, normal)
    if names[tumour] == given:
        raise UsageError(f"--sample and --normal both name {quote(given or '')}; change one")
    if doubt:
        doubts.append(f"{doubt}; {quote(names[tumour])} is taken for the tumour (see --sample)")
    if no_normal:
        return Columns(tumour, (), tuple(doubts))

    normals = [names.index(name) for name in named_normals(vcf, normal)]
    if tumour in normals:
        normals.remove(tumour)
        doubts.append(f"{quote(names[tumour])} is taken for the tumour, but is named as a normal")
    elif not normals and is_pair and not _matching([names[1 - tumour]], _TUMOUR):
        normals = [1 - tumour]
        if not doubt and own_reads[1 - tumour] > _CLEAR_CONTRAST * own_reads[tumour]:
            doubts.append(
                f"{quote(names[1 - tumour])} is taken for the normal, but has junctions of its "
                f"own; if it is a second tumour, pass --normal {NO_NORMAL}"
            )
    if not normals and paired:
        doubts.append(
            "no column is known to be the normal's, so germline junctions are not filtered out; "
            f"name it with --normal, or pass --normal {NO_NORMAL}"
        )
    return Columns(tumour, tuple(normals), tuple(doubts), clear=doubt != _BOTH)


def describe_columns(vcf: Vcf, columns: Columns) -> list[str]:
    """A remark on the choice, where there was one."""
    if len(vcf.samples) < 2:
        return []
    normals = listing([vcf.samples[column] for column in columns.normals]) or "no column"
    tumour = listing([vcf.samples[columns.tumour]])
    return [f"{vcf.path.name}: taking {tumour} for the tumour, and {normals} for the normal"]


def _tumour(
    vcf: Vcf, own_reads: Sequence[float], wanted: str | None, normal: str | None
) -> tuple[int, str | None]:
    names, tumours = vcf.samples, possible_tumours(vcf, normal)
    if wanted is not None and (found := find_sample(names, wanted)):
        return names.index(found), None
    doubt = None if wanted is None else f"no column is named {quote(wanted)}"
    if len(tumours) == 1:
        return names.index(tumours[0]), doubt
    if not own_reads or len(_matching(names, _TUMOUR)) == len(names):
        raise sample_error(vcf.path, names, wanted)
    if not any(own_reads) and (named := _matching(names, _TUMOUR)):
        return names.index(named[0]), doubt
    tumour = int(own_reads[1] >= own_reads[0])
    if own_reads[1 - tumour] > _CLEAR_CONTRAST * own_reads[tumour]:
        doubt = _BOTH
    return tumour, doubt


def _declared(vcf: Vcf, pattern: re.Pattern[str]) -> list[str]:
    declared = {match[1] for text in vcf.meta if (match := pattern.match(text))}
    return [name for name in vcf.samples if name in declared]


def _matching(names: Sequence[str], pattern: re.Pattern[str]) -> list[str]:
    return [name for name in names if pattern.search(name.rpartition("/")[2])]
