"""The rearrangements of real tumours. Written by `python -m benchmarks.priors`.

Source: PCAWG's consensus structural variants 1.6, ICGC open tier: 91,049 junctions of
1,545 tumours. Left out are the donors that any benchmark reports on, and junctions in
chromothripsis (PCAWG's ShatterSeek calls) or amplicons (Kim et al., doi:10.1038/s41588-020-0678-2).

A link pairs a + end with the - end of another junction, when each is the other's nearest and under
0.02 unrelated ends are expected as close. So long links are undercounted. Links make chains,
which are closed if every end is linked. A lone junction that is no deletion or duplication is an
open chain of one.

Lengths go in 18 bins: bin 0 is [0, 3) bases, and bin b is [3 * 10^((b-1)/2), 3 * 10^(b/2)).
Shares are means over tumours, with 1% spread evenly because other callers see other sizes.
A tumour's own shares are Dirichlet about them, with the concentration given.
"""

DELETION_SIZES = (
    0.000556, 0.000556, 0.000556, 0.000556, 0.000624, 0.039380, 0.170155, 0.123903, 0.108107,
    0.125792, 0.145672, 0.106965, 0.062507, 0.036894, 0.041919, 0.031917, 0.003385, 0.000556,
)  # fmt: skip
"""Lone deletions, by length."""
DELETION_SIZES_CONCENTRATION = 23.82

DUPLICATION_SIZES = (
    0.000556, 0.000556, 0.000556, 0.000556, 0.000556, 0.007169, 0.053106, 0.108419, 0.118762,
    0.170865, 0.187916, 0.120992, 0.103023, 0.045734, 0.040982, 0.033368, 0.006328, 0.000556,
)  # fmt: skip
"""Lone tandem duplications, by length."""
DUPLICATION_SIZES_CONCENTRATION = 9.84

LINK_LENGTHS = (
    0.009926, 0.021740, 0.029364, 0.042687, 0.046789, 0.051010, 0.049550, 0.041035, 0.041962,
    0.035857, 0.032106, 0.016879, 0.004880, 0.000278, 0.000278, 0.000278, 0.000278, 0.000278,
    0.010702, 0.020593, 0.029840, 0.054961, 0.098323, 0.086660, 0.049425, 0.048768, 0.053380,
    0.054634, 0.043322, 0.020496, 0.002331, 0.000278, 0.000278, 0.000278, 0.000278, 0.000278,
)  # fmt: skip
"""Links that lose bases, by length, then those that gain them."""
LINK_LENGTHS_CONCENTRATION = 28.59

CLOSED_JUMPS = (
    0.000270, 0.000270, 0.000270, 0.000270, 0.000505, 0.001650, 0.030296, 0.043706, 0.045003,
    0.035017, 0.030978, 0.047438, 0.039209, 0.036718, 0.058123, 0.048481, 0.011362, 0.000270,
    0.000270, 0.000270, 0.000270, 0.000270, 0.000270, 0.001135, 0.016095, 0.015273, 0.012906,
    0.017560, 0.027414, 0.016477, 0.016887, 0.022736, 0.023153, 0.017568, 0.003481, 0.000270,
    0.377859,
)  # fmt: skip
"""Junctions of closed chains: inverted by distance, straight by distance, between contigs."""
CLOSED_JUMPS_CONCENTRATION = 4.69

OPEN_JUMPS = (
    0.000270, 0.000279, 0.000270, 0.000548, 0.002989, 0.013068, 0.076691, 0.055873, 0.037395,
    0.032139, 0.032470, 0.032337, 0.036445, 0.039899, 0.039546, 0.030341, 0.009245, 0.000270,
    0.000270, 0.000270, 0.000270, 0.000270, 0.000270, 0.001494, 0.011488, 0.013318, 0.013347,
    0.022313, 0.034370, 0.030052, 0.019976, 0.019201, 0.017076, 0.012454, 0.002158, 0.000270,
    0.361058,
)  # fmt: skip
"""Junctions of open chains: inverted by distance, straight by distance, between contigs."""
OPEN_JUMPS_CONCENTRATION = 31.01

CLOSED_LENGTHS = (
    0.000000, 0.841646, 0.096566, 0.031773, 0.015956, 0.005700, 0.003621, 0.004738,
)  # fmt: skip
"""Closed chains of 1 to 8 or more junctions. None has 1."""
CLOSED_LENGTHS_CONCENTRATION = 15.06

OPEN_LENGTHS = (
    0.607244, 0.266554, 0.076975, 0.022777, 0.012125, 0.006250, 0.004200, 0.003875,
)  # fmt: skip
"""Open chains of 1 to 8 or more junctions."""
OPEN_LENGTHS_CONCENTRATION = 24.16

DELETION_COUNT = (0.599, 17.37)
"""The gamma shape and mean of a tumour's expected number of lone deletions."""

DUPLICATION_COUNT = (0.348, 12.32)
"""The gamma shape and mean of a tumour's expected number of lone tandem duplications."""

CLOSED_COUNT = (0.473, 1.80)
"""The gamma shape and mean of a tumour's expected number of closed chains."""

OPEN_COUNT = (0.576, 16.47)
"""The gamma shape and mean of a tumour's expected number of open chains."""
