"""Serves scripts and stylesheets: Streamlit's, Plotly's and our components'.

Each is compressed once and kept in memory, since a whole class asks for it within a minute. Each
URL changes with its content, so that a browser needs to fetch it only once.
"""

import gzip
import hashlib
import threading
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from mcf_core.support.component_scripts import joined_script
from mcf_core.support.locations import ASSETS

# Paths are relative to the app's root, which a proxy may put at any path.
PLOTLY_PATH = f"vendor/plotly-{version('plotly')}.min.js"

_COMPONENTS = ASSETS / "components"
_STREAMLIT = Path(str(files("streamlit"))) / "static" / "static"
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css"}
_COMPRESSING = threading.Lock()


@cache
def component_path(file_name: str) -> str:
    """The URL path of a script or stylesheet in assets/components."""
    digest = hashlib.sha256(_read_component(_COMPONENTS / file_name)).hexdigest()[:12]
    return f"vendor/mcf-{digest}/{file_name}"


def _read_component(file: Path) -> bytes:
    return joined_script(file.stem).encode() if file.suffix == ".js" else file.read_bytes()


@cache
def _files_in(folder: Path) -> dict[str, Path]:
    """A request is looked up here by name, so it cannot reach any other file."""
    return {file.name: file for file in folder.iterdir() if file.suffix in _MEDIA_TYPES}


@cache
def _compressed(file: Path, read: Callable[[Path], bytes]) -> bytes:
    return gzip.compress(read(file), mtime=0)


def _respond(
    request: Request, file: Path | None, read: Callable[[Path], bytes] = Path.read_bytes
) -> Response:
    if file is None:
        return Response(status_code=404)
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        headers["Content-Encoding"] = "gzip"
        with _COMPRESSING:
            body = _compressed(file, read)
    else:
        body = read(file)
    return Response(body, media_type=_MEDIA_TYPES[file.suffix], headers=headers)


def _plotly(request: Request) -> Response:
    return _respond(request, Path(str(files("plotly"))) / "package_data" / "plotly.min.js")


def _component(request: Request) -> Response:
    file = _files_in(_COMPONENTS).get(request.path_params["name"])
    return _respond(request, file, _read_component)


def _streamlit_script(request: Request) -> Response:
    return _respond(request, _files_in(_STREAMLIT / "js").get(request.path_params["name"]))


def _streamlit_stylesheet(request: Request) -> Response:
    return _respond(request, _files_in(_STREAMLIT / "css").get(request.path_params["name"]))


# Streamlit does not put `server.baseUrlPath` before our routes, so each accepts any prefix.
ROUTES = [
    Route("/{base:path}" + PLOTLY_PATH, _plotly),
    Route("/{base:path}vendor/mcf-{digest}/{name}", _component),
    Route("/{base:path}static/js/{name}", _streamlit_script),
    Route("/{base:path}static/css/{name}", _streamlit_stylesheet),
]
