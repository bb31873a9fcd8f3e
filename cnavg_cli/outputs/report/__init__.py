"""The results as pictures: `report.html`, and figures for a paper.

`tables` reads a directory of results. `overview`, `highlights`, `ranking` and `panels` decide what
to say. `tracks`, `karyotype`, `circles` and `chains` lay out every picture once, and `page` and
`figures` only paint them: in the browser as SVG, and in files with matplotlib.
"""

from cnavg_cli.outputs.report.page import write_report

__all__ = ["write_report"]
