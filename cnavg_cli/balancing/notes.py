"""What the user should be told about their files."""

import logging
from collections.abc import Iterable

from cnavg_cli.errors import DataError

logger = logging.getLogger(__name__)


class Notes:
    """Messages for the log. The warnings are also kept, for the graph file and `summary.json`.

    They wait for `flush`, so that files which are refused get one line and no more.
    """

    def __init__(self, allow_mismatch: bool = False) -> None:
        self.warnings: list[str] = []
        self._allow_mismatch = allow_mismatch
        self._waiting: list[tuple[int, str]] = []

    def say(self, message: str) -> None:
        """Report something that was found or decided."""
        self._waiting.append((logging.INFO, message))

    def warn(self, message: str) -> None:
        """Report something that may make the result wrong."""
        if message not in self.warnings:
            self._waiting.append((logging.WARNING, message))
            self.warnings.append(message)

    def pass_on(self, remarks: Iterable[str], warnings: Iterable[str]) -> None:
        """Report what a reader had to say."""
        for remark in remarks:
            self.say(remark)
        for warning in warnings:
            self.warn(warning)

    def mismatch(self, message: str) -> None:
        """Stop because the files cannot be of one genome, unless the user knows better."""
        if not self._allow_mismatch:
            raise DataError(f"{message}, or pass --allow-mismatch")
        self.warn(message)

    def flush(self) -> None:
        """Log the messages so far."""
        for level, message in self._waiting:
            logger.log(level, "%s", message)
        self._waiting.clear()


def some_of(names: Iterable[str], limit: int = 4) -> str:
    """A list short enough for a one-line message."""
    listed = list(names)
    more = f" and {len(listed) - limit} more" if len(listed) > limit else ""
    return ", ".join(listed[:limit]) + more
