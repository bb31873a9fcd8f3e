"""The chance of each stage's gains and losses of molecules, as logarithms.

Which molecules they were is summed out in Bethe's approximation, with a factor for each end of a
molecule and each vertex. A molecule has two ends, and meets each choice from two sides, so each
factor counts half.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import comb, exp, expm1, log, log2, prod

from cnavg_cli.sampler.reference.tumour.state import Change, End, State
from cnavg_cli.sampler.tumour._kernel import STAGES
from cnavg_cli.sampler.tumour.prior import Prior


def log_segregation(state: State, stage: int) -> float:
    """Over the whole genome."""
    vertices = defaultdict(list)
    for end in state.ends.values():
        vertices[end.cut, end.head, end.homologue].append(end)
    halves = [_log_vertex(state, ends, stage) for ends in vertices.values()]
    for junction in state.junctions.values():
        if len(junction.ends) == 1:
            halves.append(_log_molecules(state, state.junction_change(junction, stage), stage))
    for number, contig in enumerate(state.backbone.contigs):
        cuts = state.cuts_of(number)
        if contig.circular:
            halves.append(2 * _log_circular_contig(state, cuts, stage))
        else:
            halves += [_log_telomeres(state, cut, stage) for cut in (cuts[0], cuts[-1])]
    return sum(halves) / 2


def _log_molecules(state: State, change: Change, stage: int) -> float:
    """Each molecule with this end may be lost. If none is, one of them may multiply."""
    rates, first = state.rates.log_rates, 2 * state.epoch(stage)
    gain, loss = (exp(rate) / state.stages_per_epoch for rate in rates[first : first + 2])
    copies, new = change.made, change.residual
    if new < 0:
        return log(comb(copies, -new)) - new * log(-expm1(-loss)) - change.after * loss
    if new == 0:
        return -copies * (loss + gain)
    single = state.prior.single_gain
    size = single if new == 1 else (1 - single) * 2 / (new * (new + 1))
    return -copies * loss + log(-expm1(-copies * gain) * size)


def _log_telomeres(state: State, cut: int, stage: int) -> float:
    """The two homologues go their own ways, or one takes the other's place."""
    a, b = (state.reference_change(cut, homologue, stage) for homologue in (0, 1))
    disomy = -expm1(-exp(state.rates.log_rates[-1]) / STAGES)
    apart = _log_molecules(state, a, stage) + _log_molecules(state, b, stage)
    apart -= disomy if state.normal(cut, 1) else 0
    return log(exp(apart) + disomy / 2) if a.residual * b.residual == -1 else apart


def _log_circular_contig(state: State, cuts: Sequence[int], stage: int) -> float:
    """It has no ends, so each adjacency pays for the share of the contig that is nearest to it."""
    positions = [state.cuts[cut].position for cut in (cuts[0], *cuts, cuts[-1])]
    return -state.prior.circular_contig * sum(
        log2(1 + abs(state.reference_change(cut, homologue, stage).residual))
        * (right - left)
        / (2 * positions[-1])
        for cut, left, right in zip(cuts, positions, positions[2:], strict=False)
        for homologue in (0, 1)
    )


def _log_vertex(state: State, ends: Sequence[End], stage: int) -> float:
    """Where the copies of a segment go on along the reference, or through one of these ends."""
    prior, place = state.prior, (ends[0].cut, ends[0].homologue, stage)
    reference = state.reference_change(*place)
    changes = [state.junction_change(end.junction, stage) for end in ends]
    # A junction that was just made, and stays at one copy, is no choice for this stage's molecules.
    total = _log_sharing(prior, [reference, *(each for each in changes if each != (0, 1, 1))])

    # A link that passes here must be on a copy that follows the reference.
    if links := state.links_over(*place):
        segment = reference.before + sum(each.before for each in changes)
        total += len(links) * log(reference.before / segment)

    for end, change in zip(ends, changes, strict=True):
        if new := change.residual:
            total -= prior.junction_copies * log(abs(new))
            # A circle has no ends, so its junctions pay, unless the DNA around them goes too.
            if new * reference.residual <= 0:
                total -= prior.circle * end.junction.slot.circle_share * max(-new, 1)
    return total


def _log_sharing(prior: Prior, changes: Sequence[Change]) -> float:
    """Losses fall on copies at random. Gains all come from one copy, or else from Pólya's urn."""
    copies = sum(each.made for each in changes)
    gainers = [each for each in changes if each.residual > 0]
    losers = [each for each in changes if each.residual < 0]
    gained, lost = (sum(abs(each.residual) for each in group) for group in (gainers, losers))
    total = log(prod(comb(each.made, each.after) for each in losers)) - log(comb(copies, lost))
    if gained:
        ways = prod(comb(each.after - 1, each.residual) for each in gainers)
        urn = ways / comb(copies + gained - 1, gained)
        one_parent = gainers[0].made / copies if len(gainers) == 1 else 0
        total += log(prior.one_parent * one_parent + (1 - prior.one_parent) * urn)
    if gained and lost:
        total -= prior.conversion + 2 * log(min(gained, lost))
    return total
