import re
import socket
from html.parser import HTMLParser
from types import SimpleNamespace
from xml.etree.ElementTree import fromstring

import numpy as np
import psutil
import pytest
import zxingcpp

from epiheed.runtime import network
from epiheed.runtime.sharing import ClientRole, urls_for_others
from model_core.errors import InputError
from tests.pages.screens import Shown

LOCAL = "http://127.0.0.1:8050/"


@pytest.fixture(autouse=True)
def cards(monkeypatch):
    """This computer's network cards."""
    monkeypatch.delenv("EPIHEED_PUBLIC_URL", raising=False)
    monkeypatch.setenv("EPIHEED_LISTENING", "")
    found = {"lo": "127.0.0.1", "wifi": "192.168.1.20"}

    def addresses():
        return {name: [SimpleNamespace(family=socket.AF_INET, address=ip)] for name, ip in found.items()}

    monkeypatch.setattr(psutil, "net_if_addrs", addresses)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: dict.fromkeys(found, SimpleNamespace(isup=True)))
    return found


def sliders(shown):
    return [node["props"]["id"]["slide"] for node in shown.components if node["type"] == "Slider"]


def codes(shown):
    return [node["props"]["data-markup"] for node in shown.components if node["props"].get("id") == "present-code"]


@pytest.mark.parametrize(
    ("base", "listening", "expected"),
    [
        (LOCAL, "0.0.0.0", "http://192.168.1.20:8050/"),
        ("http://localhost:8050/", "0.0.0.0", "http://192.168.1.20:8050/"),
        ("http://0.0.0.0:8050/", "0.0.0.0", "http://192.168.1.20:8050/"),
        ("http://[::1]:9000/", "10.0.0.7", "http://10.0.0.7:8050/"),
        ("https://school.example/epi/", "127.0.0.1", "https://school.example/epi/"),
    ],
)
def test_phones_get_an_address_that_is_not_this_computers_own(base, listening, expected):
    network.record_listening(listening, 8050)
    assert urls_for_others(base, ClientRole.LOCAL) == [expected]


@pytest.mark.parametrize("listening", ["0.0.0.0", "10.0.0.7", "127.0.0.1"])
def test_a_browser_elsewhere_that_claims_to_be_local_is_told_nothing_of_the_server(listening):
    network.record_listening(listening, 8050)
    with pytest.raises(InputError, match="Ask whoever runs epiheed"):
        urls_for_others(LOCAL, ClientRole.ELSEWHERE)


def test_wifi_comes_before_a_cable_or_a_vpn_that_is_named_like_one(cards):
    cards.clear()
    cards |= {"docker0": "172.17.0.1", "Ethernet 2": "10.8.0.2", "Wi-Fi": "192.168.1.20"}
    assert [one.name for one in network.connected()] == ["Wi-Fi", "Ethernet 2", "docker0"]


def test_the_public_address_comes_first(monkeypatch):
    monkeypatch.setenv("EPIHEED_PUBLIC_URL", "https://example.org/epi")
    assert urls_for_others("http://10.0.0.7/", ClientRole.LOCAL) == ["https://example.org/epi/"]


@pytest.mark.parametrize(
    ("base", "listening", "why"),
    [(LOCAL, "127.0.0.1", "this computer only"), (LOCAL, "0.0.0.0", "on no network"), ("http://[", "::", "Reload")],
)
def test_a_server_that_phones_cannot_reach_says_why(cards, base, listening, why):
    del cards["wifi"]
    network.record_listening(listening, 8050)
    with pytest.raises(InputError, match=why):
        urls_for_others(base, ClientRole.LOCAL)


def test_the_code_scans_as_the_link_to_explore():
    (code,) = codes(Shown("present?v=1&preset=us-2020&scale.psi=1.1&chart=R_t&sliders=nu&present.show=qr"))
    svg = fromstring(code)
    image = np.full([int(svg.get("viewBox").split()[2])] * 2, 255, np.uint8)
    for x, y, width in np.array(re.findall(r"M(\d+) (\d+)h(\d+)", svg.find("path").get("d")), int):
        image[y, x : x + width] = 0
    scanned = zxingcpp.read_barcode(image.repeat(4, 0).repeat(4, 1))
    assert scanned.text == "http://host/?v=1&preset=us-2020&scale.psi=1.1&chart=R_t"


def test_a_link_too_long_to_scan_gets_no_code():
    changes = "&".join(f"change.{n}.start=2020-04-{n:02}&change.{n}.scale.psi=1.01" for n in range(1, 21))
    shown = Shown(f"present?present.show=qr&{changes}")
    assert codes(shown) == []
    assert "a code that phones can read holds 850" in shown.text()


@pytest.mark.parametrize("page", ["present", "embed"])
def test_the_link_holds_the_chosen_sliders_in_their_order(page):
    chosen = Shown("present", ("choose-sliders", "omega,psi"))
    shown = Shown(f"{page}?{chosen.query}")
    assert [key.partition(".")[2] for key in sliders(shown)] == ["omega", "psi"]
    assert len(shown.figures) == 1
    assert sliders(Shown(f"{page}?{Shown('present', ('choose-sliders', '')).query}")) == []


@pytest.mark.parametrize(
    ("names", "why"), [("psi,nope", "nope"), ("psi,nu,omega,beta,gamma_cu,delta_cu", "room for 5")]
)
def test_a_bad_choice_of_sliders_is_refused(names, why):
    assert why in Shown("present", ("choose-sliders", names)).refusals


def test_the_snippet_is_one_frame_whatever_the_scenario_is_called():
    shown = Shown("present?present.show=setup&sliders=nu&name=%22%3E%3Cb%3EMine")
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.feed(shown.text("present-snippet"))
    ((tag, frame),) = tags
    assert (tag, frame["title"]) == ("iframe", 'epiheed: "><b>Mine')
    embedded = Shown(frame["src"].removeprefix("http://host/"))
    assert (embedded.state.page, embedded.scenario, len(sliders(embedded))) == ("embed", shown.scenario, 1)


@pytest.mark.parametrize("page", ["maps", "tables", "sensitivity", "compare", "plan"])
def test_it_shows_the_result_of_the_page_that_it_was_opened_from(page):
    address = f"{page}?v=2&preset=influenza&set.psi=0.01&map.x=theta&table.vary=nu"
    own, presented = Shown(address).results, Shown(address, ("page", "present"))
    (card,) = presented.results.cards
    assert (presented.results.finding, card.title) == (own.finding, own.cards[0].title)
    assert card.data().equals(own.cards[0].data())
    assert all(figure["layout"]["font"]["size"] > 18 for figure in presented.figures)
    (following,) = Shown(f"present?{presented.query}", ("present-chart", "")).results.cards
    assert following.id == own.cards[1 % len(own.cards)].id
    assert f"http://host/{page}?" in Shown(f"present?{presented.query}", ("present-show.qr", "")).text("present-link")
