"""The routes behind the reading page: making it, opening it again, and its handouts."""

import re
from urllib.parse import parse_qsl, quote

from fastapi import FastAPI, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import HTMLResponse, Response

from oefst.corpus.passages import passages_of_conllu
from oefst.errors import FileError
from oefst.glossary import handouts
from oefst.glossary.glossary import Glossary, gloss, glossary_of
from oefst.glossary.page import reading_page
from oefst.tagger.tagger import Tagger

ANNOTATED_ROUTES = ("/resume", "/handout")
ANNOTATION_FACTOR = 60
"""How much longer a text may be as CoNLL-U."""

_LONGEST_TITLE = 200
_FORM = re.compile(r"^[0-9]+\t([^\t]*)", re.MULTILINE)


async def _fields(request: Request) -> dict[str, str]:
    fields = parse_qsl((await request.body()).decode("utf-8", "replace"))
    return {name: value.replace("\r\n", "\n") for name, value in fields}


def _title(fields: dict[str, str]) -> str:
    return " ".join(fields.get("title", "").split())[:_LONGEST_TITLE] or "Reading"


def _page(glossary: Glossary) -> HTMLResponse:
    parts = (glossary.title, glossary.passages, glossary.entries, glossary.analyser)
    return HTMLResponse(reading_page(*parts, is_served=True))


def add_reading_routes(app: FastAPI, tagger: Tagger, max_bytes: int) -> None:
    """The server keeps nothing: the page sends its own readings with each request."""

    def corrected(fields: dict[str, str]) -> Glossary:
        text, title = fields.get("conllu", "").lstrip("\ufeff"), _title(fields)
        if sum(map(len, _FORM.findall(text))) > max_bytes:
            raise FileError(f"the text is over this server's limit of {max_bytes:,} bytes")
        omitted = int(own) if re.fullmatch("[0-9]{1,5}", own := fields.get("omit", "")) else 0
        read, marks = passages_of_conllu(text, title, tagger), bool(fields.get("marks"))
        return glossary_of(read, tagger.analyser, title, omitted, dots=marks, mark_text=marks)

    @app.post("/read", include_in_schema=False)
    async def read(request: Request) -> HTMLResponse:
        fields = await _fields(request)
        text = fields.get("text", "")
        return await run_in_threadpool(lambda: _page(gloss(text, tagger, _title(fields))))

    @app.post("/resume", include_in_schema=False)
    async def resume(request: Request) -> HTMLResponse:
        fields = await _fields(request)
        return await run_in_threadpool(lambda: _page(corrected(fields)))

    @app.post("/handout", include_in_schema=False)
    async def handout(request: Request) -> Response:
        fields = await _fields(request)
        format_ = handouts.FORMATS[name := handouts.named(fields.get("format", ""))]
        content = await run_in_threadpool(lambda: corrected(fields).render(name))
        file = quote(re.sub(r'[\\/:*?"<>|]', "-", _title(fields)) + format_.suffixes[0])
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{file}"}
        return Response(content, media_type=format_.media_type, headers=headers)
