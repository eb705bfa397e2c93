"""Each kind of download from For papers and slides, opened as its user would."""

import io
import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image, ImageSequence
from playwright.sync_api import expect

from tests.browser.driving import choose, go_to, set_horizon, settle
from tests.browser.pictures import go_to_step
from tests.latex import compiled

NODES = {"s1", "s2", "x", "y", "t1", "t2"}
BLUE, ORANGE = (0, 114, 178), (230, 159, 0)


def wait_for_preview(page):
    settle(page)
    expect(page.locator(".mcf-preview[aria-busy=false]")).to_be_visible()


def open_export(page, query=""):
    page.goto(f"/export{query}")
    wait_for_preview(page)


def pick(page, option):
    page.get_by_test_id("stMain").get_by_text(option, exact=True).click()
    wait_for_preview(page)


def download(page, button):
    with page.expect_download(timeout=120_000) as started:
        page.get_by_role("button", name=button).click()
    return started.value.path().read_bytes()


def words(svg):
    texts = ElementTree.fromstring(svg).findall(".//{*}text")
    return ["".join(text.itertext()).strip() for text in texts]


def pixels_of(image, colour):
    return int((np.abs(np.asarray(image.convert("RGB"), int) - colour).max(axis=2) < 12).sum())


def rendered_without_a_browser(svg):
    if not shutil.which("rsvg-convert") and not os.environ.get("CI"):
        pytest.skip("rsvg-convert is not installed")
    done = subprocess.run(["rsvg-convert", "-w", "960"], input=svg, capture_output=True, check=True)
    return Image.open(io.BytesIO(done.stdout))


def test_an_image_explains_itself_on_white_even_from_a_dark_page(new_page):
    page = new_page(color_scheme="dark")
    open_export(page, "?step=4")
    svg = download(page, "Download SVG")
    said = words(svg)
    assert set(said) >= NODES | {"k2 uses 0 of 3", "k1 uses 4 of 5", "step θ = 4"}
    for score in (
        r"Proportional sharing\D+18\D+6\D+8 so far",
        r"Flow-dependent sharing\D+24\D+6\D+12 so far",
        "T = 6",
    ):
        assert re.search(score, " ".join(said))
    assert not {"Play", "Pause"} & set(said)
    shown = page.evaluate(
        "async () => (await fetch(document.querySelector('.mcf-preview').src)).text()"
    )
    assert words(shown) == said
    png = Image.open(io.BytesIO(download(page, "Download PNG")))
    assert png.width >= 2_000
    for image in (png, rendered_without_a_browser(svg)):
        assert pixels_of(image, (255, 255, 255)) > 0.8 * image.width * image.height
        assert min(pixels_of(image, BLUE), pixels_of(image, ORANGE)) > 500


def test_a_column_is_legible_and_needs_no_browser(page):
    open_export(page)
    pick(page, "Column (8.5 cm)")
    choose(page, "Network", "town")
    for view in ("Overview", "Layer graph", "Arc shares"):
        pick(page, view)
        svg = download(page, "Download SVG").decode()
        root = ElementTree.fromstring(svg)
        assert root.get("width") == "8.5cm"
        point = float(root.get("viewBox").split()[2]) / (8.5 / 2.54 * 72)
        sizes = [
            float(
                re.search(r'font-size(?:: |=")([\d.]+)', ElementTree.tostring(text, "unicode"))[1]
            )
            for text in root.findall(".//{*}text")
            if "".join(text.itertext()).strip()
        ]
        # In points. Where a wider font stands in for Arial, the same letters have a smaller size.
        assert min(sizes) / point >= 4.5
        assert np.median(sizes) / point >= 5.2
        assert not re.search("text-shadow|<image|<foreignObject", svg)
        assert "Docks → Ferry" in " ".join(words(svg))


def test_the_layers_leave_with_the_arc_the_step_and_the_angle(page, tmp_path):
    page.goto("/layer-graph")
    settle(page)
    go_to_step(page, 5)
    page.get_by_label("Turn the layers").last.select_option("Side")
    turn = page.evaluate("mcfViews.get('layer-graph').turn")
    choose(page, "Selected arc", "s2 → x")
    go_to(page, "For papers and slides")
    pick(page, "Layer graph")
    svg = download(page, "Download SVG")
    said = " ".join(words(svg))
    assert "s2 → x at step 5" in said
    assert "Proportional sharing delivers 18" in said
    assert "Click" not in said
    assert b"<image" not in svg
    assert pixels_of(rendered_without_a_browser(svg), ORANGE) > 500

    def angle_of(tikz):
        x, y = (float(re.search(axis + r"=\{\((.+?)pt", tikz)[1]) for axis in "xy")
        return np.degrees(np.arctan2(y, x))

    tikz = download(page, "Download TikZ").decode()
    assert angle_of(tikz) == pytest.approx(turn, abs=0.1)
    assert r"step $\theta$ = 5" in tikz
    box = page.locator(".mcf-preview").bounding_box()
    page.mouse.move(box["x"] + 300, box["y"] + 200)
    page.mouse.down()
    page.mouse.move(box["x"] + 400, box["y"] + 200, steps=2)
    page.mouse.up()
    assert angle_of(download(page, "Download TikZ").decode()) == pytest.approx(turn - 20, abs=0.1)
    pick(page, "Flat")
    flat = download(page, "Download TikZ").decode()
    assert angle_of(flat) == pytest.approx(0, abs=0.1)
    assert all(10 < width < 17 for width, _ in compiled([tikz, flat], tmp_path))


@pytest.mark.parametrize("view", ["Overview", "Layer graph"])
def test_a_gif_has_a_frame_for_each_step_with_the_network_in_it(page, view):
    open_export(page)
    if view != "Overview":
        pick(page, view)
    page.evaluate(
        """() => {
            const bar = document.querySelector(".mcf-export progress");
            window.seen = new Set();
            const note = () => bar.hidden || seen.add(bar.value);
            new MutationObserver(note).observe(bar, { attributes: true });
        }"""
    )
    gif = Image.open(io.BytesIO(download(page, "Download GIF")))
    assert page.evaluate("seen.size") >= 7
    frames = [frame.convert("RGB") for frame in ImageSequence.Iterator(gif)]
    assert (len(frames), gif.info["loop"]) == (7, 0)
    # Of the picture alone: the words above and below it change in any case.
    width, height = gif.size
    for left, right in ((0, width // 2), (width // 2, width)):
        pictures = [each.crop((left, height // 4, right, 3 * height // 4)) for each in frames]
        assert len({each.tobytes() for each in pictures}) == 7
        assert all(min(pixels_of(each, BLUE), pixels_of(each, ORANGE)) > 30 for each in pictures)
    assert all(each.getpixel((1, 1)) == (255, 255, 255) for each in frames)
    expect(page.get_by_role("progressbar")).to_be_hidden()


def test_a_gif_too_large_for_one_message_arrives_whole(page):
    sent = []
    page.on(
        "websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(len(frame)))
    )
    open_export(page, "?T=30")
    pick(page, "Layer graph")
    assert Image.open(io.BytesIO(download(page, "Download GIF"))).n_frames == 31
    assert max(sent) < 5_000_000 < sum(sent)


def test_a_gif_can_be_cancelled(page):
    saved = []
    page.on("download", lambda file: saved.append(file.suggested_filename))
    open_export(page)
    set_horizon(page, 120)
    page.get_by_role("button", name="Download GIF").click()
    page.get_by_role("button", name="Cancel").click()
    download(page, "Download SVG")
    settle(page)
    assert saved == ["overview-step-0.svg"]
    expect(page.get_by_role("progressbar")).to_be_hidden()


def test_the_tables_and_the_code(page, tmp_path):
    open_export(page)
    book = io.BytesIO(download(page, "All tables, for Excel"))
    assert pd.read_excel(book, "values", engine="calamine")["value"].tolist() == [6, 12]
    scope = {}
    exec(download(page, "Python program"), scope)
    assert scope["solution"].value == 18
    assert b"Total: 18" in download(page, "Handout")
    network = download(page, "Network in TikZ").decode()
    page.get_by_role("button", name="A table in LaTeX").click()
    table = download(page, "Download paths.tex").decode()
    assert r"s1 $\to$ x $\to$ y $\to$ t1" in table
    assert all(width > 5 for width, _ in compiled([network, table], tmp_path))
