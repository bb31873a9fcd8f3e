"""The weights of the `tumour` score, in nats. docs/method.md says how they were fitted."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Weights:
    """What each feature of a history costs."""

    extra_junction: float = 5.4
    """Each junction beyond the first that one event creates. A loose end counts half."""
    reciprocal: float = -3.9
    """A break whose two sides are both rejoined, to the base."""
    templated: float = 3.0
    """Each stretch that an event of several junctions gains between two of its breakends."""
    span: float = 10.9
    """Times the share of the genome whose copy number changes."""
    arm_gain: float = -0.4
    """A new breakend whose gain runs on to a telomere."""
    arm_loss: float = -1.5
    """One whose loss does."""
    telomere: float = 1.3
    """Each telomere that an event's arms gain or lose on balance."""
    gain: float = 3.5
    """Gaining a whole chromosome."""
    loss: float = 3.1
    """Losing a whole chromosome before any doubling."""
    loss_after_doubling: float = 2.2
    """Losing one afterwards."""
    circular_contig: float = 10.0
    """Gaining or losing a whole circular contig."""
    circle: float = 5.5
    """Copying a circle that earlier junctions close, or losing one copy of it."""
    repeat: float = 5.1
    """Applying a tandem duplication more than once."""
    amplification: float = 1.0
    """Times the log of the number of further copies."""
    recurrence: float = 8.0
    """Each time that the same junction is made again."""
    reuse: float = 6.8
    """Each end of an old junction that is broken or made again, and not carried by a segment."""
    carriage: float = 2.4
    """Times log2 of one more than the old junctions that an event copies."""
    phase: float = 0.9
    """Times minus the log chance that one molecule has the adjacencies that the event follows."""
    invalid: float = 10.0
    """Each run of edges that is copied or removed when it is not there."""
    doubling: float = 10.0
    """Each whole-genome doubling."""


FITTED = Weights()
