"""The entry point: finds the command, and turns every way of ending into a status."""

from __future__ import annotations

import io
import os
import sys
import warnings
from importlib import import_module
from typing import Any

import click

from morphkit.cli.output import notice
from morphkit.core.errors import MorphkitError, MorphkitWarning, suggest
from morphkit.core.limits import LIMITS, flag
from morphkit.core.progress import showing_progress
from morphkit.core.version import VERSION

_COMMANDS_BY_TASK = {
    "Start a grammar": ("new", "learn", "grammars"),
    "Make and analyse words": ("generate", "analyze", "gloss", "paradigm", "apply"),
    "Check a grammar": ("serve", "test", "trace", "features"),
    "Work with texts": ("coverage", "annotate", "train", "match"),
    "Study a process": ("classify", "draw", "catalog"),
    "Share a grammar, or use it in other tools": ("report", "compile", "export", "schema"),
}
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def _command(name: str) -> click.Command:
    command: click.Command = import_module(f"morphkit.cli.commands.{name}").command
    return command


class _Commands(click.Group):
    """Imports only the command that runs, so that it starts quickly."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [name for names in _COMMANDS_BY_TASK.values() for name in names]

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.list_commands(ctx)))
        for task, names in _COMMANDS_BY_TASK.items():
            with formatter.section(task):
                formatter.write_dl(
                    [(name.ljust(width), _command(name).get_short_help_str(100)) for name in names]
                )

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        name = "analyze" if cmd_name == "analyse" else cmd_name
        if name in self.list_commands(ctx):
            return _command(name)
        if not ctx.resilient_parsing and not name.startswith("-"):
            ctx.fail(f"There is no command '{name}'. {suggest(name, self.list_commands(ctx))}")
        return None

    def invoke(self, ctx: click.Context) -> Any:
        # click would answer these two with "Aborted!" and the status of a failed test.
        try:
            result = super().invoke(ctx)
            sys.stdout.flush()
            return result
        except KeyboardInterrupt:
            _end_quietly(_INTERRUPTED)
        except BrokenPipeError:
            _end_quietly(_PIPE_CLOSED)


def _end_quietly(status: int) -> None:
    """Without flushing what nobody will read, or waiting for threads that wait for input."""
    if (workers := sys.modules.get("multiprocessing")) is not None:
        for child in workers.active_children():
            child.terminate()
    os._exit(status)


def _show_version(ctx: click.Context, _option: click.Parameter, wanted: bool) -> None:
    if wanted and not ctx.resilient_parsing:
        from morphkit.lookup.memory import COMPILED

        click.echo(f"morphkit {VERSION} (lookup: {'compiled' if COMPILED else 'pure Python'})")
        ctx.exit()


_LIMITS_HELP = "\n".join(
    f"  {flag(name) + ' N':<23}{limit.unit} (default {limit.default:,})"
    for name, limit in LIMITS.items()
)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=f"\b\nEvery command also takes these, to raise a limit:\n{_LIMITS_HELP}",
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version, and which lookup loop is in use.",
)
def main() -> None:
    """Morphology for languages that copy.

    `morphkit COMMAND --help` explains one command, with an example.

    \b
    Example:
      morphkit analyze indonesian buku-buku
    """


def _show_warning(message: Warning | str, *_details: object, **_more: object) -> None:
    notice(f"warning: {message}")


def run() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name) or open(os.devnull, "w")  # noqa: SIM115 (it was closed for us)
        setattr(sys, name, stream)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    warnings.simplefilter("default", MorphkitWarning)
    warnings.showwarning = _show_warning
    try:
        with showing_progress():
            main(prog_name="morphkit")
    except MorphkitError as error:
        notice(f"error: {error}")
    except MemoryError:
        notice("error: out of memory\n  Lower --max-states to find the process that needs it.")
    except RecursionError:
        notice("error: the input is nested too deeply\n  Flatten it, or lower --max-nesting.")
    except OSError as error:
        notice(f"error: {error.strerror or error}" + f": {error.filename}" * bool(error.filename))
    _end_quietly(2)
