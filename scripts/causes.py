"""Say why an installation failed, from what venv, pip or Python printed."""

import re

NO_BUILD = (
    "A package has no build for this Python and system, or the package index lacks it. "
    "The lines above name it."
)

# The first match counts: pip also says "No matching distribution" when it has no connection.
_CAUSES = (
    (
        r"No space left|not enough space|Disk quota exceeded",
        "The disk is full. Free about 2 GB.",
    ),
    (
        r"ensurepip is not|No module named '?(venv|ensurepip)",
        "This Python cannot make a virtual environment. "
        "On Debian and Ubuntu, install the package python3-venv.",
    ),
    (
        r"Long Path|WinError 206|File name too long",
        "The path of this folder is too long. Move the folder to a shorter one.",
    ),
    (
        r"CERTIFICATE_VERIFY_FAILED|SSLError|TLS CA certificate",
        "pip could not make a secure connection to the package index. Check the computer's "
        "clock; if your network has a certificate of its own, name its file in PIP_CERT.",
    ),
    (
        r"ProxyError",
        "pip could not get through the proxy. Check HTTPS_PROXY and pip's own settings.",
    ),
    (
        r"ConnectionError|connection broken|Timeout(Error)?\b|timed out|IncompleteRead",
        "pip could not reach the package index. Installing needs an internet connection.",
    ),
    (
        r"Permission denied|Access is denied|Read-only file system|Operation not permitted"
        r"|WinError 32\b",
        "A file could not be written. Close any running copy of the app, or move this folder "
        "to a place where you may write.",
    ),
    (
        r"DLL load failed",
        "A package could not load its libraries. Install Microsoft's Visual C++ Redistributable.",
    ),
    (r"No matching distribution|ResolutionImpossible", NO_BUILD),
)


def explain(output: str) -> str:
    for pattern, cause in _CAUSES:
        if re.search(pattern, output):
            return cause
    return "The lines above say why."
