import sys

import pytest

from tests.browser.test_accessibility import AXE, WCAG, violations
from tests.browser.test_classroom import FITS
from tests.epiheed.server.rooms import listens
from tests.servers import ROOM, SERVE_ON_A_MADE_UP_NETWORK, running_server

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Needs more loopback addresses than 127.0.0.1")


def test_a_teacher_opens_the_room_shares_a_link_and_a_code_and_closes_it(visitor):
    with running_server({"EPIHEED_WORKERS": "2"}, command=SERVE_ON_A_MADE_UP_NETWORK) as server:
        room = f"http://{ROOM}:{server.port}/"
        teacher = visitor(server.url.replace("127.0.0.1", "localhost"), reduced_motion="reduce")
        teacher.open("?v=1&preset=us-2020&scale.psi=1.1")
        question = teacher.page.get_by_role("dialog", name="Open epiheed to the room?")

        teacher.press("Copy link")
        assert "opens on this computer only" in teacher.messages
        teacher.press("Open to the room…")
        assert "with no password" in question.inner_text()
        teacher.page.evaluate(AXE)
        assert violations(teacher, WCAG) == []
        teacher.press("Keep it closed")
        assert not listens(ROOM, server.port)

        teacher.visit("Present")
        teacher.press("QR code")
        teacher.press("Open to the room…")
        question.get_by_role("button", name="Keep it closed").press("Escape")
        question.wait_for(state="hidden")
        teacher.press("Open to the room…")
        teacher.press("Open on Wi-Fi")
        link = teacher.text("#present-link")
        assert link.startswith(room)
        assert teacher.page.evaluate(FITS)

        pupil = visitor(room).open(link)
        assert "178,000" in pupil.text("#finding")
        assert pupil.text("#room") == ""

        for _ in ("the code", "the presentation"):
            teacher.page.keyboard.press("Escape")
            teacher.settle()
        teacher.press("Copy link")
        assert teacher.page.evaluate("navigator.clipboard.readText()").startswith(room)
        pupil.page.close()
        teacher.press("Close the room")
        teacher.until(lambda: not listens(ROOM, server.port))
        assert "The room is closed" in teacher.text("#notes")
        assert teacher.text("#room") == ""

        (key,) = set(teacher.foreign_requests)  # the one request that is not to the dashboard's own port
        assert key.startswith("http://localhost:")
        teacher.foreign_requests.clear()
