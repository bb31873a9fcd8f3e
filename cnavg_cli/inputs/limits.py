"""Limits far above real use, so that a wrong file is refused before it fills the memory."""

MAX_LINE_LENGTH = 20_000_000
"""Characters. A long-read caller spells out deletions of some megabases."""
MAX_TEXT_LENGTH = 100_000_000
"""Characters of a file that is read whole, such as a config."""
MAX_HEADER_LINES = 1_000_000
"""A draft assembly has a line for each of its scaffolds."""
MAX_RECORDS = 1_000_000
MAX_WORKBOOK_BYTES = 500_000_000
"""Once unpacked."""
MAX_WORKBOOK_CELLS = 20_000_000
MAX_COPY_NUMBER = 100_000
MAX_POSITION = 10**11
