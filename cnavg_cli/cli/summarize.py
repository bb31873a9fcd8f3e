"""`cnavg summarize`."""

from pathlib import Path
from typing import Any

import click

import cnavg_cli
from cnavg_cli.cli import options


@click.command("summarize", cls=options.Command)
@click.argument("graph", type=options.PATH)
@click.argument("checkpoints", type=options.PATH, metavar="CHECKPOINT...", nargs=-1, required=True)
@options.output("DIR", "The directory for the tables and the report.")
@options.settings("summarize")
@options.verbosity
def command(**arguments: Any) -> None:
    """Turn sampled histories into event likelihoods and tables.

    \b
    Example:
      cnavg summarize tumour.graph chain0.ckpt chain1.ckpt -o results --genes genes.gtf
    """
    print_findings(cnavg_cli.summarize(**arguments), arguments["output"])


def print_findings(summary: dict[str, Any], directory: Path) -> None:
    """Say in a few lines what was found, and where the rest is."""
    from cnavg_cli.outputs.tables.results import describe

    for line in describe(summary):
        click.echo(line)
    page = directory / "report.html"
    start = f"; open {click.format_filename(page)}" if page.exists() else ""
    click.echo(f"The results are in {click.format_filename(directory)}{start}")
