"""Opening a file of calls, and finding the sheet that holds them if it is a workbook."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.records import JunctionCalls, SegmentCalls
from cnavg_cli.inputs.samples import listing
from cnavg_cli.inputs.text import Line, quote, read_workbook
from cnavg_cli.inputs.vcf_file import open_calls, sniff_calls

Calls = TypeVar("Calls", SegmentCalls, JunctionCalls)


def read_calls(
    path: Path, read: Callable[[bool, Iterator[Line]], Calls], sheet: str | None, flag: str
) -> Calls:
    """Apply `read`, which is told whether the lines are a VCF's. `flag` names the `sheet`."""
    sheets = read_workbook(path)
    if sheets is None:
        whole: Calls = read(*open_calls(path))
        unused = f"{flag} has no effect on {path.name}, which is no workbook"
        return whole if sheet is None else replace(whole, warnings=(*whole.warnings, unused))
    names = [name for name in sheets if sheet is None or name.casefold() == sheet.casefold()]
    choose = f"choose with {flag} from: {listing(list(sheets))}"
    if not names:
        raise DataError(f"{path} has no sheet {quote(sheet or '')}; {choose}")
    if len(names) == 1:
        return read(*sniff_calls(iter(sheets[names[0]])))

    readable: dict[str, Calls] = {}
    errors = {}
    for name in names:
        try:
            readable[name] = read(*sniff_calls(iter(sheets[name])))
        except DataError as error:
            errors[name] = error
    if not readable:
        largest = max(names, key=lambda name: len(sheets[name]))
        raise DataError(f"in sheet {quote(largest)}, {errors[largest]}; for another, {choose}")
    if len(readable) > 1:
        raise DataError(f"{path} has {len(readable)} sheets that could be meant; {choose}")
    (name,) = readable
    calls: Calls = readable[name]
    taken = f"{path.name}: only sheet {quote(name)} fits, and is taken; for another, {choose}"
    return replace(calls, warnings=(*calls.warnings, taken))
