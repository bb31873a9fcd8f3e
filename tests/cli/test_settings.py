import codecs
import contextlib
import dataclasses
from datetime import timedelta

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.common import ROOT
from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.cli.main import cnavg as group
from cnavg_cli.errors import UsageError
from cnavg_cli.running.options import JobOptions, SampleOptions
from cnavg_cli.sampler.problem import ChainSettings
from cnavg_cli.settings.catalogue import GROUPS, PIPELINE, settings_of
from cnavg_cli.settings.example import example_config
from cnavg_cli.settings.resolution import Settings
from cnavg_cli.settings.sample_sheet import check_settings, flags

EXAMPLE = ROOT / "config" / "config.yaml"


@pytest.fixture
def chosen(tmp_path):
    def choose(options, content, **flagged):
        path = tmp_path / "config.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return Settings(PIPELINE, path, flagged).options(options)

    return choose


def test_flag_overrides_file_overrides_default(chosen):
    options = chosen(SampleOptions, "seed: 5\nchains: 2\n", chains="3", seed=None)
    assert options == SampleOptions(seed=5, chains=3)


def test_the_example_config_is_up_to_date():
    assert EXAMPLE.read_text() == example_config(), "run `make config`"


@pytest.mark.parametrize("step", GROUPS)
def test_the_example_config_gives_every_default(step):
    assert set(settings_of(step)) <= set(yaml.safe_load(EXAMPLE.read_text()))
    for options in GROUPS[step]:
        assert Settings([step], EXAMPLE, {}).options(options) == options()


def test_the_defaults_are_the_samplers_own():
    assert (
        dataclasses.asdict(ChainSettings()).items() <= dataclasses.asdict(SampleOptions()).items()
    )


def test_steps_that_share_a_key_agree_on_its_type():
    for step in GROUPS:
        for name, setting in settings_of(step).items():
            assert setting.type == settings_of(*GROUPS)[name].type, name


@pytest.mark.parametrize(
    "content",
    [
        "",
        "# nothing\n",
        "---\n",
        "iterations:\nseed: null\nscore: ~\n",
    ],
)
def test_no_value_means_the_default(chosen, content):
    assert chosen(SampleOptions, content) == SampleOptions()


CLEAN = "normal_ploidy: 1\npurity: 0.8\nsex: male\n"


@pytest.mark.parametrize(
    "content",
    [
        codecs.BOM_UTF8 + CLEAN.encode(),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n\r\n"),
        CLEAN.replace(": ", ":\t"),
        CLEAN.replace(" ", "\N{NO-BREAK SPACE}"),
        CLEAN.replace("_", "-"),
        CLEAN.replace("normal_", "--normal-"),
        CLEAN.replace("0.8", "0,8"),
        CLEAN.replace("0.8", "8e-1"),
        CLEAN.upper(),
        ("# tumeur à vérifier\n" + CLEAN).encode("cp1252"),
        '{"normal_ploidy": 1, "purity": "0.8", "sex": "male"}',
    ],
)
def test_files_as_people_save_them(chosen, content):
    assert chosen(BuildOptions, content) == BuildOptions(normal_ploidy=1, purity=0.8, sex="male")


@pytest.mark.parametrize("name", ["007", "NO", "1e3", "2024-01-02", "1:30"])
def test_names_stay_text(chosen, name):
    assert chosen(BuildOptions, f"sample: {name}").sample == name


def test_numbers_serve_as_choices_and_names(chosen):
    assert chosen(SampleOptions, "wgd: 1").wgd == chosen(SampleOptions, "", wgd=1).wgd == "1"
    assert chosen(SampleOptions, "iterations: 1e4").iterations == 10_000
    assert chosen(BuildOptions, "", circular=[1, "X"]).circular == ("1", "X")


@pytest.mark.parametrize("value", ["[1, MT]", "1,MT", "\n  - 1\n  - MT"])
def test_lists(chosen, value):
    assert chosen(BuildOptions, f"circular: {value}").circular == ("1", "MT")


@pytest.mark.parametrize("value", ["{chrom: a, sample: 4}", "[chrom=a, sample=4]"])
def test_mappings(chosen, value):
    assert chosen(BuildOptions, f"columns: {value}").columns == (("chrom", "a"), ("sample", "4"))


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        *[("90", 90), ("0.5", 0.5), ("90s", 90), ("30m", 1800), ("1.5h", 5400), ("1h 30min", 5400)],
        *[("2d", 172_800), ("1:30", 90), ("1:30:00", 5400), ("1-00:00:01", 86_401)],
    ],
)
def test_times(chosen, text, seconds):
    assert chosen(JobOptions, f"max_time: {text}").max_time == timedelta(seconds=seconds)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("seed: 1\nSeed: 2", "line 2: seed is set twice"),
        ("chians: 2", "unknown key 'chians'; did you mean 'chains'"),
        ("chains: 0", "line 1: chains should be greater than or equal to 1, not '0'"),
        ("chains: 2.5", "chains should be a valid integer"),
        ("iterations: 1,000", "iterations should be a valid integer"),
        ("ploidy: 2,000", "ploidy should be a valid number"),
        ("ploidy: nan", "ploidy should be"),
        ("max_time: soon", "max_time should be a number of seconds"),
        ("wgd: yes", "one of auto, 0, 1, 2"),
        ("sample:\n  chains: 2", "'sample' starts a section"),
        ("segments: a.tsv", "on the command line, as --segments"),
        ("seed = 3", "line 1: no settings here"),
        ("seed: 1\ncircular: [1", "line 2: not valid YAML"),
        ("circular: &a [*a]", "nested too deeply"),
        ("seed: !!python/object/apply:os.getpid []", "seed should be a valid integer"),
    ],
)
def test_a_bad_file_is_explained(chosen, content, message):
    with pytest.raises(UsageError, match=message):
        chosen(SampleOptions, content)


@settings(max_examples=200, derandomize=True, deadline=None)
@given(
    key=st.sampled_from(sorted(settings_of(*PIPELINE))),
    value=st.text("0123456789e.,:-=~[]{}&*!'\" \n\tahm#", max_size=12),
)
def test_only_clean_errors_come_out(tmp_path_factory, key, value):
    path = tmp_path_factory.getbasetemp() / "fuzz.yaml"
    path.write_text(f"{key}: {value}")
    with contextlib.suppress(UsageError):
        Settings(PIPELINE, path, {})


def test_settings_survive_being_passed_as_flags():
    values = {
        **{"sample": "-a b", "columns": {"chrom": "x y"}, "circular": [1, "M"], "purity": 1 / 3},
        **{"keep_unplaced": True, "report": False, "wgd": 1, "max_time": "2h", "genes": "a.bed"},
    }
    words = [word for step in PIPELINE for word in flags(step, check_settings(values))]
    words += ["--segments=s", "--breakpoints=b", "--output=o"]
    parsed = group.commands["run"].make_context("run", words).params
    again = Settings(PIPELINE, None, {name: parsed[name] for name in settings_of(*PIPELINE)})
    for options in (options for step in PIPELINE for options in GROUPS[step]):
        assert again.options(options) == Settings(PIPELINE, None, values).options(options)
