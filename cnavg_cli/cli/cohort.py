"""`cnavg cohort`."""

from typing import Any

import click

import cnavg_cli
from cnavg_cli.cli import options


@click.command("cohort", cls=options.Command)
@click.argument("directories", type=options.PATH, metavar="DIR...", nargs=-1, required=True)
@options.output("DIR", "The directory for cohort.tsv and the tables beside it.")
@click.option(
    "--name",
    "names",
    multiple=True,
    help="The samples' names, one for each DIR in order. By default, the directories' names.",
)
@options.settings()
@options.verbosity
def command(**arguments: Any) -> None:
    """Gather many samples' results into cohort tables.

    \b
    Example:
      cnavg cohort results/patient1 results/patient2 -o results
    """
    cnavg_cli.cohort(**arguments)
