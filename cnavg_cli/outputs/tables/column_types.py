"""The type of each column of the result tables. A name has one type in every table."""

import re
from collections.abc import Iterable
from typing import Literal

ColumnType = Literal["string", "Int64", "float64", "boolean"]
"""As pandas names them. Each can hold a missing value."""

_NAMES: dict[ColumnType, str] = {
    "Int64": """start end pos1 pos2 end_a end_b step copies length centromeres doublings warnings
        cost_lower cost_upper cost_exact copy_number copy_number_a copy_number_b normal_copy_number
        max_junction_copy_number n_junctions likely_events""",
    "float64": """likelihood likelihood_se junction_set_likelihood probability wgd_probability
        p_before_wgd p_a_first p_present p_one_episode p_same_homologue
        input_copy_number minor_copy_number ploidy""",
    "boolean": "converged subclonal unmeasured circular",
    "string": """type status reason labels evidence readings regions path frame estimate directory
        cn_change allele_change copy_number_probabilities loose_ends family_id strand1 strand2""",
}
_KNOWN = {name: kind for kind, names in _NAMES.items() for name in names.split()}

_MEASURE = re.compile(r"p_.*|.*(likelihood|probability|_se)")
_LABEL = re.compile(r"(?!n_)(.*_)?(id|name|sample|chrom|contig|gene|junction|event)s?(_.*|\d)?")
_FORMS: dict[ColumnType, re.Pattern[str]] = {
    "boolean": re.compile("true|false"),
    "Int64": re.compile(r"-?(0|[1-9]\d{0,17})"),
    "float64": re.compile(r"-?((0|[1-9]\d{0,17})(\.\d+)?([eE][+-]?\d+)?|inf)"),
}


def column_type(name: str, cells: Iterable[str | None]) -> ColumnType:
    """A column that is not listed takes the narrowest type that fits, unless it names things."""
    if name in _KNOWN:
        return _KNOWN[name]
    values = set(cells) - {None}
    if _MEASURE.fullmatch(name) and all(fits("float64", value) for value in values):
        return "float64"
    if _LABEL.fullmatch(name) or not values:
        return "string"
    return next((kind for kind in _FORMS if all(fits(kind, v) for v in values)), "string")


def fits(kind: ColumnType, cell: str | None) -> bool:
    """Whether a cell is missing, or written as a value of this type."""
    return cell is None or kind == "string" or bool(_FORMS[kind].fullmatch(cell))
