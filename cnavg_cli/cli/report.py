"""`cnavg report`."""

from typing import Any

import click

import cnavg_cli
from cnavg_cli.cli import options


@click.command("report", cls=options.Command)
@click.argument("directory", type=options.PATH, metavar="DIR")
@click.option(
    "--figures",
    type=options.PATH,
    metavar="FOLDER",
    help="Save the figures here.  [default: DIR/figures]",
)
@options.settings("report")
@options.verbosity
def command(**arguments: Any) -> None:
    """Draw results as report.html, or as figures for a paper.

    Without options this writes DIR/report.html, as summarize and run do. With --format
    it saves the genome, the timeline, the karyotype, each ecDNA, each cluster and the chains.

    \b
    Examples:
      cnavg report results
      cnavg report results --format pdf --region chr3:24,000,000-28,000,000
    """
    cnavg_cli.report(**arguments)
