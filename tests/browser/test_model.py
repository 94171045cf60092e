from xml.etree.ElementTree import fromstring


def test_the_model_page_follows_the_controls_and_gives_its_diagram_as_a_file(user):
    user.open("model?v=1")
    user.type("Campaign day", "3000")
    assert "0.70 on campaign day 3000 of period 1" in user.text("#finding")
    user.choose("Period", "Period 3: 1 Oct – 8 Dec 2020")
    assert "1.24" in user.text("#finding")
    assert "50.1%" in user.text("#finding")
    assert user.page.locator("math").count() == 14
    file = user.download("Download SVG: flow diagram")
    assert file.suggested_filename == "education-and-fatigue-flow-diagram.svg"
    assert "In intensive care" in fromstring(file.path().read_bytes()).itertext()
    user.page.set_viewport_size({"width": 390, "height": 844})
    assert user.page.locator("#model-flows .scroll").evaluate("box => box.scrollWidth > 1.5 * box.clientWidth")
    assert user.page.evaluate("document.documentElement.scrollWidth") == 390
