"""A looping GIF from the frames that the browser has drawn."""

import io
from collections.abc import Sequence

import numpy as np
from PIL import Image

from mcf_core.errors import InputError
from mcf_core.figures.timing import MOST_STEPS

MOST_FRAMES = MOST_STEPS + 1
_MOST_PIXELS = 3_000_000
_SAMPLES, _LAST_FRAME_MS = 5, 2_500


def looping_gif(frames: Sequence[bytes], milliseconds: int) -> bytes:
    """A GIF from PNG `frames` of one size. The last is shown longer, as it holds the result."""
    if not 0 < len(frames) <= MOST_FRAMES:
        raise InputError(f"A GIF takes 1 to {MOST_FRAMES} frames, not {len(frames):,}.")
    try:
        palette = _palette(frames)
        first, *others = (
            _opened(frame).quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames
        )
    except (OSError, ValueError, Image.DecompressionBombError):
        raise InputError("The frames of the GIF did not arrive whole. Try again.") from None
    file, durations = io.BytesIO(), [milliseconds] * len(others) + [_LAST_FRAME_MS]
    first.save(
        file, "GIF", save_all=True, append_images=others, duration=durations, loop=0, optimize=False
    )
    return file.getvalue()


def _opened(frame: bytes) -> Image.Image:
    image = Image.open(io.BytesIO(frame), formats=["PNG"])
    if image.width * image.height > _MOST_PIXELS:
        raise ValueError("larger than any sheet")
    return image.convert("RGB")


def _palette(frames: Sequence[bytes]) -> Image.Image:
    """One palette for all frames, so that colours do not flicker."""
    places = np.unique(np.linspace(0, len(frames) - 1, _SAMPLES).astype(int))
    samples = np.vstack([np.asarray(_opened(frames[place])) for place in places])
    palette = Image.fromarray(samples).quantize(method=Image.Quantize.FASTOCTREE)
    colours = np.reshape(palette.getpalette() or [], (-1, 3))
    # Quantising turns the white background slightly grey, which would show on a white slide.
    colours[colours.min(axis=1) >= 249] = 255
    palette.putpalette(colours.ravel().tolist())
    return palette
