from __future__ import annotations

from morphkit.cli import options
from morphkit.cli.output import deliver
from morphkit.grammar.tools.starter import schema_text


@options.command("schema")
@options.output_option()
def command(output: str | None) -> None:
    """Print the JSON Schema of grammar files, for editors.

    \b
    Example:
      morphkit schema -o morphkit.schema.json
    """
    deliver(schema_text(), output)
