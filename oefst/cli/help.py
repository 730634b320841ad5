"""`oefst help` lists or explains the commands."""

import click

from oefst.errors import did_you_mean


@click.command()
@click.argument("name", required=False, metavar="[COMMAND]")
@click.pass_context
def help(context: click.Context, name: str | None) -> None:
    """List the commands, or explain one."""
    root = context.find_root()
    assert isinstance(root.command, click.Group)
    if name is None:
        click.echo(root.get_help())
    elif command := root.command.get_command(root, name):
        click.echo(command.get_help(click.Context(command, root, name)))
    else:
        hint = did_you_mean(name, root.command.commands)
        raise click.UsageError(f"no command {name}{hint}", root)
