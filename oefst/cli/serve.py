"""`oefst serve` runs the web server."""

import socket

import click

from oefst.cli.options import with_tagger
from oefst.errors import OefstError, missing_extra
from oefst.tagger.tagger import Tagger


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="0 takes a free one.",
)
@click.option(
    "--max-bytes",
    type=click.IntRange(1),
    default=100_000,
    show_default=True,
    help="The largest request.",
)
@click.option(
    "--allow-origin",
    "origins",
    multiple=True,
    metavar="URL",
    help="A site whose pages may call the JSON routes.",
)
@with_tagger
def serve(tagger: Tagger, host: str, port: int, max_bytes: int, origins: list[str]) -> None:
    """Offer the analyser in a browser, and its JSON routes to other programs."""
    try:
        import uvicorn

        from oefst.web.server import create_app
    except ImportError:
        raise missing_extra("serve") from None
    family, address = (socket.AF_INET6, f"[{host}]") if ":" in host else (socket.AF_INET, host)
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        raise OefstError(f"cannot listen on {host}, port {port}: {error.strerror}") from None
    app = create_app(tagger, max_bytes, origins)
    server = uvicorn.Server(uvicorn.Config(app, log_level="warning"))
    click.echo(f"http://{address}:{listener.getsockname()[1]}/  (Ctrl-C ends)", err=True)
    server.run([listener])
