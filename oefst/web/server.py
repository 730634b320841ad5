"""This module is the application of `oefst serve`: the pages, and JSON routes for other sites."""

from collections.abc import Sequence
from typing import Annotated, Any
from urllib.parse import parse_qsl

from fastapi import FastAPI, Query, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.exceptions import RequestValidationError
from fastapi.middleware.cors import CORSMiddleware
from fastapi.responses import JSONResponse, Response
from pydantic import BaseModel, ConfigDict, Field
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from oefst import __version__
from oefst.errors import OefstError
from oefst.formats import answers
from oefst.formats.jsonl import token_record
from oefst.glossary.pages.frame import Host
from oefst.morphology.analyser import DEFAULT_LIMIT
from oefst.tagger.tagger import Tagger
from oefst.web.routes import POSTED_ROUTES, Answer, Routes

DEFAULT_MAX_BYTES = 100_000
_LONGEST_QUERY = 4_000
_ANNOTATED_ROUTES = ("/resume", "/handout")
_ANNOTATION_FACTOR = 80  # how much longer a text may be as CoNLL-U


# These models are the OpenAPI schemas of the JSON routes, where a docstring would be published.
class _Extensible(BaseModel):
    model_config = ConfigDict(extra="allow")


class Reading(_Extensible):
    lemma: str
    tags: str
    upos: str
    feats: dict[str, str]
    source: str
    gloss: str
    id: int | None = Field(description="The number of the dictionary's entry.")


class Analyses(BaseModel):
    form: str
    analyses: list[Reading]


class Form(_Extensible):
    form: str
    lemma: str
    tags: str
    weight: float
    source: str


class Forms(BaseModel):
    query: str
    forms: list[Form]


class Paradigm(_Extensible):
    lemma: str
    gloss: str
    model: str
    forms: list[Form]


class Paradigms(BaseModel):
    query: str
    paradigms: list[Paradigm]


class Token(Reading):
    form: str
    start: int
    end: int
    confidence: float


class Tokens(BaseModel):
    tokens: list[Token]


class Passage(BaseModel):
    text: str
    all: bool = Field(False, description="Keep every reading, ranked.")


class Refusal(BaseModel):
    error: str


def _response(answer: Answer) -> Response:
    return Response(answer.content, answer.status, answer.headers)


def _refusal(request: Request, status: int, message: str, routes: Routes) -> Response:
    """Return an error as JSON for a route of the API, and otherwise on the front page."""
    message = message.encode("utf-8", "replace").decode()
    if "/api/" in request.url.path:
        return JSONResponse({"error": message}, status)
    return _response(routes.refusal(message, status))


class _SizeLimit:
    """This middleware refuses an overlong query or body, whatever length the request declares."""

    def __init__(self, app: ASGIApp, limit: int, routes: Routes) -> None:
        self._app, self._limit, self._routes = app, limit, routes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        messages: list[Message] = []
        is_annotated = scope["path"].endswith(_ANNOTATED_ROUTES)
        size, limit = 0, self._limit * (_ANNOTATION_FACTOR if is_annotated else 1)
        while size <= limit and (not messages or messages[-1].get("more_body")):
            messages.append(await receive())
            size += len(messages[-1].get("body", b""))

        async def replay() -> Message:
            return messages.pop(0) if messages else await receive()

        if size > limit:
            status = 413
            cause = f"the text is over this server's limit of {limit:,} bytes; send less"
        elif len(scope["query_string"]) > _LONGEST_QUERY:
            status = 414
            cause = f"the query is over this server's limit of {_LONGEST_QUERY:,} bytes"
        else:
            return await self._app(scope, replay, send)
        await _refusal(Request(scope), status, cause, self._routes)(scope, replay, send)


def _add_api(app: FastAPI, tagger: Tagger) -> None:
    """Add the JSON routes, whose docstrings are published as their OpenAPI descriptions."""
    analyser = tagger.analyser

    @app.get("/api/analyse", response_model=Analyses)
    def analyse(
        word: str, strict: bool = False, dialect: str | None = None, explain: bool = False
    ) -> Any:
        """The readings of a word, best first."""
        layout = answers.EXPLAINED if explain else answers.READINGS
        return layout.as_json(word, analyser.analyse(word, strict=strict, dialect=dialect))

    @app.get("/api/generate", response_model=Forms)
    def generate(
        query: Annotated[
            str,
            Query(
                description="A lemma and tags. A space counts as a plus sign.",
                examples=["stān+N+Pl+Dat"],
            ),
        ],
        variants: bool = False,
        limit: Annotated[int, Query(ge=1, le=500)] = DEFAULT_LIMIT,
    ) -> Any:
        """The forms that fit a lemma and tags."""
        query = "+".join(query.replace("+", " ").split())
        return answers.FORMS.as_json(query, analyser.forms(query, variants=variants, limit=limit))

    @app.get("/api/paradigm", response_model=Paradigms)
    def paradigm(lemma: str) -> Any:
        """The paradigm of each word that has this lemma."""
        lemma = "+".join(lemma.replace("+", " ").split())
        return answers.paradigms(False).as_json(lemma, analyser.paradigm(lemma))

    @app.post("/api/tag", response_model=Tokens, responses={413: {"model": Refusal}})
    def tag(passage: Passage) -> Any:
        """Each token of a text, with the reading that its context favours."""
        text = "".join("\ufffd" if "\ud800" <= char <= "\udfff" else char for char in passage.text)
        return {"tokens": [token_record(word, passage.all) for word in tagger.tag(text)]}


def _add_form(app: FastAPI, route: str, routes: Routes) -> None:
    @app.post(f"/{route}", include_in_schema=False)
    async def answer(request: Request) -> Response:
        fields = dict(parse_qsl((await request.body()).decode("utf-8", "replace")))
        return _response(await run_in_threadpool(routes.answer, route, fields))


def create_app(
    tagger: Tagger, max_bytes: int = DEFAULT_MAX_BYTES, origins: Sequence[str] = ()
) -> FastAPI:
    """Return the ASGI application. Pages from `origins` may call its JSON routes."""
    refusals: dict[int | str, dict[str, Any]] = {400: {"model": Refusal}, 422: {"model": Refusal}}
    # FastAPI's own documentation pages would fetch their scripts from elsewhere.
    app = FastAPI(
        title="oefst", version=__version__, docs_url=None, redoc_url=None, responses=refusals
    )
    routes = Routes(tagger, Host.SERVER, max_bytes)
    app.add_middleware(_SizeLimit, max_bytes, routes)
    app.add_middleware(CORSMiddleware, allow_origins=origins, allow_methods=["GET", "POST"])
    _add_api(app, tagger)

    @app.exception_handler(OefstError)
    def refuse(request: Request, error: OefstError) -> Response:
        return _refusal(request, 400, str(error), routes)

    @app.exception_handler(RequestValidationError)
    def refuse_malformed(request: Request, error: RequestValidationError) -> Response:
        causes = (f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors())
        return _refusal(request, 422, "; ".join(causes), routes)

    @app.get("/", include_in_schema=False)
    def front(word: str = "", english: str = "") -> Response:
        return _response(routes.answer("", {"word": word, "english": english}))

    for route in POSTED_ROUTES:
        _add_form(app, route, routes)
    return app
