from playwright.sync_api import expect

from tests.browser.drawing import draw_figure_1
from tests.browser.driving import go_to, pick_mode
from tests.browser.pictures import figure


def test_a_lesson(new_page, tmp_path):
    page = new_page()
    page.goto("/network")
    draw_figure_1(page)
    go_to(page, "Overview")
    expect(page.get_by_text("Total: 18 ")).to_be_visible()
    pick_mode(page, "Flow-dependent")
    expect(page.get_by_text("Total: 24 ")).to_be_visible()

    go_to(page, "Step by step")
    sentence, told = page.get_by_test_id("stMain").locator("h3"), []
    while not (told and told[-1].startswith("In all")):
        if told:
            page.keyboard.press("ArrowRight")
            expect(sentence).not_to_have_text(told[-1])
        told.append(sentence.text_content())
    assert any("θ = 2" in line and "k1 gets 5 × 4 ÷ 10 = 2" in line for line in told)
    assert "8 + 16 = 24" in told[-1]

    go_to(page, "Practise")
    for answer, verdict in (("99", "Not yet."), ("16/3", "Right.")):
        page.get_by_label("share of k1").fill(answer)
        page.get_by_role("button", name="Check").click()
        expect(page.get_by_text(verdict)).to_be_visible()

    go_to(page, "Overview")
    go_to(page, "Link and report")
    student = new_page()
    student.goto(page.get_by_test_id("stCode").inner_text().strip())
    expect(student.get_by_text("Total: 24 ")).to_be_visible()
    sidebar = student.get_by_test_id("stSidebar")
    expect(sidebar.get_by_role("combobox")).to_have_value("Yours: drawing")

    with page.expect_download() as report:
        page.get_by_role("button", name="Download the report").click()
    report.value.save_as(tmp_path / "report.html")
    reader = new_page(offline=True)
    reader.goto((tmp_path / "report.html").as_uri())
    expect(reader.get_by_text("Total: 24")).to_be_visible()
    expect(figure(reader, "network-flow").get_by_text("k2 uses 5 of 5")).to_be_visible()
