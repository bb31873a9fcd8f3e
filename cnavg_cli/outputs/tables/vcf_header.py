"""Declarations that a caller left out of its header, and without which bcftools stops."""

import re
from collections.abc import Iterator, Sequence

_DECLARED = re.compile(r'##(contig|INFO|FORMAT|FILTER)=<(?:.*?,)??\s*ID="?([^,>"]+)')
_ADDED = 'Description="Not declared by the caller"'


def completed_header(meta: Sequence[str], records: Sequence[Sequence[str]]) -> list[str]:
    """The `##` lines, with the format first, and a declaration of all that the records use."""
    formats = [line for line in meta if line.lower().startswith("##fileformat=")]
    header = [line for line in meta if line.startswith("##") and line not in formats]
    declared = {("FILTER", "PASS")} | {m.groups() for m in map(_DECLARED.match, header) if m}
    for fields in records:
        for kind, name, flag in _used(fields):
            if name != "." and (kind, name) not in declared:
                declared.add((kind, name))
                header.append(f"##{kind}=<ID={name}{_attributes(kind, name, flag)}>")
    return [formats[0] if formats else "##fileformat=VCFv4.2", *header]


def _used(fields: Sequence[str]) -> Iterator[tuple[str, str, bool]]:
    """The kind and name of each thing in a record that needs declaring, and if it is a flag."""
    yield "contig", fields[0], False
    yield from (("FILTER", name, False) for name in fields[6].split(";"))
    yield from (("INFO", item.split("=")[0], "=" not in item) for item in fields[7].split(";"))
    yield from (("FORMAT", name, False) for keys in fields[8:9] for name in keys.split(":"))


def _attributes(kind: str, name: str, flag: bool) -> str:
    if kind == "contig":
        return ""
    if kind == "FILTER":
        return f",{_ADDED}"
    reserved = {"END": "Number=1,Type=Integer", "SVLEN": "Number=.,Type=Integer"}
    reserved["GT"] = "Number=1,Type=String"
    usual = "Number=0,Type=Flag" if flag else "Number=.,Type=String"
    return f",{reserved.get(name, usual)},{_ADDED}"
