"""The commands that concern the user's own machine."""

import signal
from pathlib import Path
from typing import Annotated

import typer

from bladefe.output.terminal import say


def view(folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder that `run` wrote.")]) -> None:
    """Turn the results about in a window."""
    from bladefe.output.viewer import view as open_window

    # VTK's event loop swallows exceptions, so a signal must end the process itself.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    open_window(folder)


def doctor() -> None:
    """Say what is installed, what is missing, and how to mend it."""
    from bladefe.doctor import examine

    findings = list(examine())
    for finding in findings:
        lack = "MISSING" if finding.needed else "absent"
        say(f"{finding.name:15}{finding.found or f'{lack}. {finding.cure}'}")
    if any(finding.needed and not finding.found for finding in findings):
        raise typer.Exit(1)
