"""The command line: arguments in, one call, text out. Imports wait until a command needs them."""

import atexit
import gc
import os
import signal
import sys
from contextlib import suppress
from typing import Annotated

import typer

import bladefe
from bladefe.cli.desk import doctor, view
from bladefe.cli.many_cases import compare, optimise, study
from bladefe.cli.one_case import check, export, new, open_water, run
from bladefe.output.terminal import choose_encoding, say
from bladefe.processes import cores

app = typer.Typer(
    help="Stress and vibration of marine propeller blades.",
    epilog="Exit status: 0 ran; 1 the analysis failed; 2 bad input; 3 a check failed under --strict, "
    "or the verdict is no pass under --require-pass.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _command in (run, check, open_water, export, new, study, optimise, compare, view, doctor):
    app.command()(_command)


def _version(asked: bool) -> None:
    if asked:
        say(f"bladefe {bladefe.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Print the version.")] = False,
) -> None:
    pass


class _Stopped(BaseException):
    """Ctrl-C, a hang-up or a polite kill, under a name that typer does not swallow."""


def _stop(number: int, frame: object) -> None:
    # A closed terminal and its shell each send a hang-up. The second must not break off the tidying.
    if sys.platform != "win32":
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
    raise _Stopped


def main() -> None:
    # Imports make many objects and no rubbish, so looking for it less often shortens every command.
    gc.set_threshold(200_000)
    # Nor need it be looked for at the end, when all is given back anyway.
    atexit.register(gc.freeze)
    # BLAS reads this as it loads, and knows of no quota itself.
    os.environ["OMP_NUM_THREADS"] = str(cores())
    signal.signal(signal.SIGINT, _stop)
    signal.signal(signal.SIGTERM, _stop)
    if sys.platform == "win32":
        signal.signal(signal.SIGBREAK, _stop)
    elif signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # Under nohup it is ignored, and stays so.
        signal.signal(signal.SIGHUP, _stop)
    choose_encoding()
    obey()


def obey(arguments: list[str] | None = None) -> None:
    """Carry out a command line, by default the process's own. Tell of any fault, and exit with its status."""
    try:
        app(arguments, prog_name="bladefe")
    except (bladefe.InputError, bladefe.AnalysisError) as error:
        for fault in str(error).split("\n"):
            say(f"Error: {fault}", err=True)
        sys.exit(2 if isinstance(error, bladefe.InputError) else 1)
    except _Stopped:
        with suppress(OSError):  # The terminal may be gone.
            say("Stopped. Results that were saved before are whole.", err=True)
        sys.exit(130)
    except MemoryError:
        say("Error: the machine ran out of memory. Choose a coarser mesh.resolution.", err=True)
        sys.exit(1)
