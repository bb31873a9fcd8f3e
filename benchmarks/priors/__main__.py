"""Fit the priors to PCAWG's junctions, and write them as the module that the sampler reads.

python -m benchmarks.priors [--output FILE] [--count N]
"""

import argparse
import textwrap
from bisect import bisect_right
from pathlib import Path

import numpy as np

from benchmarks.common import ROOT, needed
from benchmarks.priors.chains import CHANCE, find_chains, find_links
from benchmarks.priors.fits import FLOOR, fit_rate, fit_shares
from benchmarks.priors.tumours import read_cohort

MODULE = ROOT / "cnavg_cli" / "sampler" / "tumour" / "cohort.py"
BINS, LONGEST_CHAIN = 18, 8
EDGES = [3 * 10 ** (step / 2) for step in range(BINS - 1)]

JUMPS = "inverted by distance, straight by distance, between contigs"
HISTOGRAMS = {
    "DELETION_SIZES": (BINS, "Lone deletions, by length."),
    "DUPLICATION_SIZES": (BINS, "Lone tandem duplications, by length."),
    "LINK_LENGTHS": (2 * BINS, "Links that lose bases, by length, then those that gain them."),
    "CLOSED_JUMPS": (2 * BINS + 1, f"Junctions of closed chains: {JUMPS}."),
    "OPEN_JUMPS": (2 * BINS + 1, f"Junctions of open chains: {JUMPS}."),
    "CLOSED_LENGTHS": (LONGEST_CHAIN, "Closed chains of 1 to 8 or more junctions. None has 1."),
    "OPEN_LENGTHS": (LONGEST_CHAIN, "Open chains of 1 to 8 or more junctions."),
}
COUNTS = {
    "DELETION_COUNT": ("DELETION_SIZES", "lone deletions"),
    "DUPLICATION_COUNT": ("DUPLICATION_SIZES", "lone tandem duplications"),
    "CLOSED_COUNT": ("CLOSED_LENGTHS", "closed chains"),
    "OPEN_COUNT": ("OPEN_LENGTHS", "open chains"),
}
HEAD = '''"""The rearrangements of real tumours. Written by `python -m benchmarks.priors`.

Source: PCAWG's consensus structural variants 1.6, ICGC open tier: {junctions:,} junctions of
{tumours:,} tumours. Left out are the donors that any benchmark reports on, and junctions in
chromothripsis (PCAWG's ShatterSeek calls) or amplicons (Kim et al., doi:10.1038/s41588-020-0678-2).

A link pairs a + end with the - end of another junction, when each is the other's nearest and under
{chance} unrelated ends are expected as close. So long links are undercounted. Links make chains,
which are closed if every end is linked. A lone junction that is no deletion or duplication is an
open chain of one.

Lengths go in {bins} bins: bin 0 is [0, 3) bases, and bin b is [3 * 10^((b-1)/2), 3 * 10^(b/2)).
Shares are means over tumours, with {floor:.0%} spread evenly because other callers see other sizes.
A tumour's own shares are Dirichlet about them, with the concentration given.
"""
'''


def length_bin(bases):
    return bisect_right(EDGES, abs(bases))


def jump_bin(one, other):
    if one.chrom != other.chrom:
        return 2 * BINS
    return BINS * (one.strand != other.strand) + length_bin(one.cut - other.cut)


def observations(junctions, lengths):
    """The histogram and the bin of everything that one tumour shows."""
    links = list(find_links(junctions, lengths))
    for link in links:
        yield "LINK_LENGTHS", BINS * (link.gap < 0) + length_bin(link.gap)
    for members, closed in find_chains(junctions, links):
        left, right = sorted(members[0])
        if len(members) == 1 and left.chrom == right.chrom and left.strand != right.strand:
            kind = "DELETION" if left.strand == "+" else "DUPLICATION"
            yield f"{kind}_SIZES", length_bin(right.cut - left.cut)
            continue
        kind = "CLOSED" if closed else "OPEN"
        yield f"{kind}_LENGTHS", min(len(members), LONGEST_CHAIN) - 1
        for junction in members:
            yield f"{kind}_JUMPS", jump_bin(*junction)


def histograms(tumours, lengths):
    counts = {name: np.zeros((len(tumours), bins)) for name, (bins, _) in HISTOGRAMS.items()}
    for row, junctions in enumerate(tumours):
        for name, column in observations(junctions, lengths):
            counts[name][row, column] += 1
    return counts


def shares_text(name, counts):
    impossible = int(name == "CLOSED_LENGTHS")
    shares, concentration = fit_shares(counts[:, impossible:])
    shares = np.pad(shares, (impossible, 0)).round(6)
    shares[shares.argmax()] += 1 - shares.sum()
    rows = textwrap.fill(" ".join(f"{share:.6f}," for share in shares), 90)
    return (
        f"{name} = (\n{textwrap.indent(rows, '    ')}\n)  # fmt: skip\n"
        f'"""{HISTOGRAMS[name][1]}"""\n{name}_CONCENTRATION = {concentration:.2f}\n'
    )


def module_text(tumours, lengths):
    counts = histograms(tumours, lengths)
    sizes = {"junctions": sum(map(len, tumours)), "tumours": len(tumours)}
    parts = [HEAD.format(**sizes, chance=CHANCE, bins=BINS, floor=FLOOR)]
    parts += (shares_text(name, counts[name]) for name in HISTOGRAMS)
    for name, (histogram, what) in COUNTS.items():
        shape, mean = fit_rate(counts[histogram].sum(axis=1))
        about = f"The gamma shape and mean of a tumour's expected number of {what}."
        parts.append(f'{name} = ({shape:.3f}, {mean:.2f})\n"""{about}"""\n')
    return "\n".join(parts)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, metavar="FILE", help="by default, the sampler's")
    parser.add_argument("--count", type=int, help="print a fit to so many tumours")
    arguments = parser.parse_args()
    tumours, lengths = read_cohort(needed("cohorts"))
    text = module_text(tumours[: arguments.count], lengths)
    if arguments.output or not arguments.count:
        (arguments.output or MODULE).write_text(text)
    print(text)


if __name__ == "__main__":
    main()
