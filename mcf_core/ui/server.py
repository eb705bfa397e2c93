"""What the server offers beside the pages: Plotly's script, so that nothing comes from outside."""

from importlib.metadata import version
from importlib.resources import files

from starlette.requests import Request
from starlette.responses import FileResponse
from starlette.routing import Route

PLOTLY_PATH = f"/vendor/plotly-{version('plotly')}.min.js"


def _plotly(request: Request) -> FileResponse:
    script = files("plotly") / "package_data" / "plotly.min.js"
    forever = {"Cache-Control": "public, max-age=31536000, immutable"}
    return FileResponse(str(script), media_type="text/javascript", headers=forever)


ROUTES = [Route(PLOTLY_PATH, _plotly)]
