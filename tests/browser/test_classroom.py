FITS = "document.documentElement.scrollWidth <= innerWidth && document.documentElement.scrollHeight <= innerHeight"


def test_a_teacher_presents_with_the_keyboard_alone(user):
    def press(*keys):
        for key in keys:
            user.page.keyboard.press(key)
            user.settle()

    user.open("present?v=1&preset=us-2020-first-wave&sliders=psi,omega")
    assert user.page.evaluate(FITS)
    press("2", "ArrowLeft")
    nudged = float(user.keys["set.omega"])
    press("Shift+ArrowLeft", "c")
    assert round(nudged - float(user.keys["set.omega"]), 6) == 0.05
    assert user.text("#main-chart-title") == "Total deaths"

    before = user.keys
    user.page.locator(".lever .head input").first.focus()
    press("r", "Backspace", "Escape")
    assert user.keys["set.omega"] == before["set.omega"]
    press("r", "q")
    assert "set.omega" not in user.keys
    assert "Open to the room…" in user.text("#stage-panel")
    press("s")
    user.press("Copy the HTML")
    assert user.page.evaluate("navigator.clipboard.readText()").startswith(f'<iframe src="{user.url}embed?v=1&amp;')
    press("Escape", "f")
    user.until(lambda: user.page.evaluate("Boolean(document.fullscreenElement)"))
    press("Escape")
    user.until(lambda: user.page.evaluate("!document.fullscreenElement"))
    assert user.page.url.startswith(f"{user.url}?")


def test_playing_is_one_history_entry_and_stops_at_the_end_or_on_leaving(user):
    def day():
        return int(user.text("#model-date").rpartition(" ")[2])

    def play():
        user.page.get_by_role("button", name="Play", exact=True).press("Enter", delay=30)

    user.open("model?v=1&preset=us-2020&model.play=309")
    assert day() == 309
    entries = user.page.evaluate("history.length")
    play()
    user.until(lambda: user.keys["model.play"] == "321")
    assert user.page.evaluate("history.length") == entries + 1

    play()
    user.until(lambda: 1 < day() < 300)
    user.press("Pause")
    paused = day()
    assert user.keys["model.play"] == str(paused)
    assert user.page.evaluate("history.length") == entries + 2

    play()
    user.until(lambda: day() > paused)
    user.visit("Tables")
    assert not user.page.evaluate("document.body.matches('.playing, .dragging')")
    assert int(user.keys["model.play"]) < 321
