"""What a copy-number caller and a junction caller make of a tumour, errors included."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, groupby, pairwise
from random import Random
from typing import NamedTuple

from cnavg_cli.simulation.breakage import log_uniform
from cnavg_cli.simulation.options import SimulateOptions
from cnavg_cli.simulation.truth import Contig, End
from cnavg_cli.simulation.tumour import Join, Tumour

FALSE_SIZES = (1_000, 10_000_000)
FALSE_TRANSLOCATIONS = 0.3
FALSE_SEGMENT_SIZES = (1_000, 100_000)


class Segment(NamedTuple):
    """A row of the segment table, 1-based and closed."""

    chrom: str
    start: int
    end: int
    copy_number: float
    minor_copy_number: float | None


def call_segments(
    tumour: Tumour, subclone: Tumour, options: SimulateOptions, rng: Random
) -> list[Segment]:
    """Segments that tile every contig."""
    lengths = [contig.length for contig in tumour.contigs.values()]
    false = Counter(rng.choices(list(tumour.contigs), lengths, k=options.false_segments))
    called: list[Segment] = []
    for exact in _exact_segments(tumour, subclone, options):
        segments = _displaced(_seen(exact, options.shortest_segment), options, rng)
        if options.bin_size:
            segments = _binned(segments, options.bin_size)
        for _ in range(false[segments[0].chrom]):
            _add_false_segment(segments, options.bin_size, rng)
        called += (_measured(segment, options.copy_noise, rng) for segment in segments)
    return called


def _exact_segments(
    tumour: Tumour, subclone: Tumour, options: SimulateOptions
) -> Iterator[list[Segment]]:
    """The mean over the cells of the clone and of the subclone."""
    allelic = options.minor_allele and options.genome == "human"
    alleles = [cell.copy_number(side) for cell in (tumour, subclone) for side in (0, 1)]
    for name, contig in tumour.contigs.items():
        inner = {cut for steps in alleles for chrom, cut in steps if chrom == name}
        cuts = sorted({0, contig.length} | inner)
        levels = [list(accumulate(steps[name, cut] for cut in cuts)) for steps in alleles]
        segments = []
        for (left, right), a, b, sub_a, sub_b in zip(pairwise(cuts), *levels, strict=False):
            a += options.subclone_share * (sub_a - a)
            b += options.subclone_share * (sub_b - b)
            segments.append(Segment(name, left + 1, right, a + b, min(a, b) if allelic else None))
        yield segments


def _seen(exact: list[Segment], shortest: int) -> list[Segment]:
    """Without the short segments, whose bases go to their neighbours, half to each."""
    segments = _merged(exact)
    shortest = min(shortest, max(s.end - s.start + 1 for s in segments))
    kept = _merged([s for s in segments if s.end - s.start + 1 >= shortest])
    inner = [(one.end + other.start) // 2 for one, other in pairwise(kept)]
    return _between(kept, [0, *inner, segments[-1].end])


def _merged(segments: list[Segment]) -> list[Segment]:
    runs = (
        list(run) for _, run in groupby(segments, lambda s: (s.copy_number, s.minor_copy_number))
    )
    return [run[0]._replace(end=run[-1].end) for run in runs]


def _displaced(segments: list[Segment], options: SimulateOptions, rng: Random) -> list[Segment]:
    """With boundaries that are off, but never past the middle of a segment."""
    inner = []
    for one, other in pairwise(segments):
        shift = round(rng.gauss(0, options.boundary_noise))
        least, most = -((one.end - one.start) // 2), (other.end - other.start) // 2
        inner.append(one.end + min(max(shift, least), most))
    return _between(segments, [0, *inner, segments[-1].end])


def _between(segments: list[Segment], cuts: list[int]) -> list[Segment]:
    spans = zip(segments, pairwise(cuts), strict=True)
    return [segment._replace(start=left + 1, end=right) for segment, (left, right) in spans]


def _binned(segments: list[Segment], size: int) -> list[Segment]:
    """With boundaries on a grid. A bin that holds a step is a segment, at its mean."""
    ends, length = [segment.end for segment in segments], segments[-1].end
    grid = {min(line * size, length) for end in ends for line in (end // size, -(-end // size))}
    bins = []
    for left, right in pairwise(sorted({0} | grid)):
        parts = segments[bisect_left(ends, left + 1) : bisect_left(ends, right) + 1]
        shares = [(min(s.end, right) - max(s.start - 1, left)) / (right - left) for s in parts]
        total = sum(share * s.copy_number for share, s in zip(shares, parts, strict=True))
        minor = parts[0].minor_copy_number
        if minor is not None:
            minor = sum(w * (s.minor_copy_number or 0) for w, s in zip(shares, parts, strict=True))
        bins.append(Segment(parts[0].chrom, left + 1, right, total, minor))
    return _merged(bins)


def _add_false_segment(segments: list[Segment], bin_size: int, rng: Random) -> None:
    """Give a bin, or a short stretch of one segment, a copy more or less of one allele."""
    size = bin_size or log_uniform(rng, *FALSE_SEGMENT_SIZES)
    start = rng.randrange(segments[-1].end) // size * size + 1
    index = bisect_left(segments, start, key=lambda segment: segment.end)
    old = segments[index]
    end, total, minor = min(start + size - 1, old.end), old.copy_number, old.minor_copy_number
    total += rng.choice((-1, 1)) if total >= 1 else 1
    if minor is not None:
        minor = max(0, min(minor, total - minor))
    false = Segment(old.chrom, start, end, total, minor)
    parts = old._replace(end=start - 1), false, old._replace(start=end + 1)
    segments[index : index + 1] = [s for s in parts if s.start <= s.end]


def _measured(segment: Segment, noise: float, rng: Random) -> Segment:
    total, minor = max(0.0, rng.gauss(segment.copy_number, noise)), segment.minor_copy_number
    if minor is not None:
        minor = round(min(max(0.0, rng.gauss(minor, noise)), total / 2), 3)
    return segment._replace(copy_number=round(total, 3), minor_copy_number=minor)


def call_junctions(
    tumour: Tumour, subclone: Tumour, options: SimulateOptions, rng: Random
) -> set[Join]:
    """The junctions of the VCF. No caller sees a loose end."""
    real = sorted(join for join in tumour.joins + subclone.joins if len(join) == 2)
    called = {join for join in real if rng.random() >= options.missed_junctions}
    contigs = list(tumour.contigs.values())
    false = {_false_call(contigs, rng) for _ in real if rng.random() < options.false_junctions}
    return called | (false - subclone.joins.keys())


def _false_call(contigs: list[Contig], rng: Random) -> Join:
    one, other = rng.choices(contigs, [contig.length for contig in contigs], k=2)
    if rng.random() < FALSE_TRANSLOCATIONS:
        places = [(contig, rng.randint(1, contig.length)) for contig in (one, other)]
    else:
        size = min(log_uniform(rng, *FALSE_SIZES), one.length // 2)
        start = rng.randint(1, one.length - size)
        places = [(one, start), (one, start + size)]
    return tuple(sorted(End(c.name, pos, "+" if rng.random() < 0.5 else "-") for c, pos in places))
