"""The kernel refuses what makes no sense. What it accepts, it can sample."""

import copy
import math
from contextlib import suppress
from random import Random

import pytest

from cnavg_cli.sampler.tumour import _kernel
from cnavg_cli.sampler.tumour.prior import Gamma, Prior, Spectrum
from tests.sampler.tumour.problems import roaming

WORDS = [1, 2, 3, 4]
ODD = (-(2**31), -4, -3, -2, -1, 0, 1, 2, 3, 5, 6, 7, 40, 1000, 2**31 - 1)


@pytest.fixture(scope="module")
def target():
    return next(roaming(0))[0]


def exercise(walker):
    walker.sweep(200)
    walker.record(False)
    assert math.isfinite(walker.score())


@pytest.mark.parametrize("seed", range(30))
def test_a_damaged_state_is_refused_or_else_sound(seed):
    *_, (_, walker) = roaming(seed, sweeps=1)
    rng, refused, sound = Random(seed), 0, walker.dump()
    for _ in range(60):
        rows, offsets, rates = copy.deepcopy(sound)
        numbers = rng.choice([*rows, *rng.choice(offsets), rates])
        odd = (math.nan, math.inf, -1.0, 0.0, 1.0, 1e9) if numbers is rates else ODD
        numbers[rng.randrange(len(numbers))] = rng.choice(odd)
        before = walker.dump()
        if walker.load(rows, offsets, rates):
            exercise(walker)
        else:
            refused += 1
            assert walker.dump() == before
    assert refused


def test_a_state_of_the_wrong_shape_is_refused(target):
    walker = target.walker(0, (0,))
    rows, offsets, rates = walker.dump()
    assert not walker.load(rows, offsets[1:], rates)
    assert not walker.load(rows, offsets, rates[1:])
    for wrong in (([[0]], offsets), (rows, [[[1], [1]]]), (None, offsets)):
        with pytest.raises(TypeError):
            walker.load(*wrong, rates)


def damaged(parts, rng):
    """With one whole number of one part changed."""
    index = rng.randrange(len(parts))
    part = parts[index]
    name = rng.choice(part._fields)
    value = getattr(part, name)
    if name == "cuts":
        value = damaged(value, rng)
    elif name == "ends":
        value = [*value[: rng.randrange(3)], (rng.choice(ODD), rng.random() < 0.5)]
    elif isinstance(value, bool):
        value = not value
    elif isinstance(value, int):
        value = rng.choice(ODD)
    elif isinstance(value, float):
        value = rng.choice([math.nan, math.inf, -1.0, 0.0])
    elif isinstance(value, str):
        value = rng.choice(["called", "loose", "recombination"])
    else:
        value = rng.choice([[], [-1, -1], [0, 0], [math.nan]])
    return [*parts[:index], part._replace(**{name: value}), *parts[index + 1 :]]


@pytest.mark.parametrize("seed", range(30))
def test_a_damaged_backbone_never_crashes(seed):
    target, _ = next(roaming(seed))
    rng, refused = Random(seed), 0
    for _ in range(60):
        backbone = copy.copy(target.backbone)
        name = rng.choice([n for n in ("contigs", "slots", "focals") if getattr(backbone, n)])
        setattr(backbone, name, damaged(getattr(backbone, name), rng))
        refused += 1
        with suppress(ValueError, RuntimeError):
            walker = _kernel.Walker(_kernel.Model(backbone, Prior()), seed % 3, WORDS)
            refused -= 1
            if walker.start():
                walker.sweep(200)
                walker.record(False)
    assert refused


@pytest.mark.parametrize(
    "change",
    [
        {"deletion": Gamma(0, 1)},
        {"deletion": Gamma(1, math.nan)},
        {"link_lengths": Spectrum((1.0,), 1)},
        {"episode_spacings": ()},
        {"episode_spacings": (1.0,) * 50},
        {"loss_rate": -1},
    ],
)
def test_a_senseless_prior_is_refused(target, change):
    with pytest.raises(ValueError):
        _kernel.Model(target.backbone, Prior()._replace(**change))


def test_a_walker_refuses_senseless_calls(target):
    blank, started = _kernel.Walker(target.model, 0, WORDS), target.walker(0, (0,))
    for call in (
        lambda: _kernel.Walker(target.model, 3, WORDS),
        lambda: _kernel.Walker(target.model, -1, WORDS),
        lambda: _kernel.Walker(target.model, 0, [0] * 4),
        lambda: _kernel.Walker(None, 0, WORDS),
        blank.dump,
        blank.score,
        lambda: blank.sweep(1),
        lambda: blank.record(False),
        lambda: started.sweep(-1),
        lambda: started.set_focus([]),
        lambda: started.set_focus([-1]),
        lambda: started.set_focus([99]),
        lambda: setattr(started, "move_weights", [1.0]),
    ):
        with pytest.raises((ValueError, TypeError)):
            call()
