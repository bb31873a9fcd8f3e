import re
import subprocess
import sys

import pytest

import cnavg_cli
from cnavg_cli.cli.main import cnavg as group
from cnavg_cli.settings.catalogue import GROUPS, settings_of
from cnavg_cli.settings.resolution import Settings
from tests.cli.running import shell_commands


@pytest.mark.parametrize("words", [[], *([name] for name in group.commands)], ids=str)
def test_every_help_has_an_example_that_parses(cnavg, words):
    text = cnavg(*words, "--help").succeeds().out
    examples = shell_commands(re.search(r"Examples?:\n(.*?)\n\n", text, re.DOTALL)[1])
    assert examples[0][: 1 + len(words)] == ["cnavg", *words]
    for _, name, *arguments in examples:
        given = group.commands[name].make_context(name, arguments).params
        Settings(list(GROUPS), None, {key: given.get(key) for key in settings_of(*GROUPS)})


def test_help_imports_no_heavy_library():
    """This is what keeps it quick."""
    code = "import sys; from cnavg_cli.cli.main import invoke; invoke(['run', '-h']); "
    code += "print(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    heavy = {"numpy", "scipy", "pandas", "pysam", "pydantic", "highspy", "yaml", "matplotlib"}
    assert "--segments" in done.stdout
    assert not heavy.intersection(done.stderr.split())


def test_run_takes_the_options_of_its_steps():
    def flags(name):
        return {flag for option in group.commands[name].params for flag in option.opts}

    steps = flags("build-graph") | flags("sample") | flags("summarize")
    assert steps - flags("run") == {"graph", "checkpoints"}


def test_every_command_has_its_function():
    functions = {name for name in cnavg_cli.__all__ if name.islower()}
    assert functions - {"load"} == {name.replace("-", "_") for name in group.commands}
    assert all(callable(getattr(cnavg_cli, name)) for name in functions)


def test_version(cnavg):
    assert cnavg("--version").succeeds().out == f"cnavg {cnavg_cli.__version__}\n"


def test_no_arguments_show_the_help(cnavg):
    outcome = cnavg()
    assert (outcome.status, outcome.out) == (2, "")
    assert "build-graph" in outcome.err
