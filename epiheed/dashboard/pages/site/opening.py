"""Opening the dashboard to the room: the question that says who could reach it, and the notice while it is open."""

from collections.abc import Mapping
from dataclasses import replace

from epiheed.dashboard.components.elements import dmc, html
from epiheed.dashboard.components.state import Action, Node, State
from epiheed.dashboard.components.ui import inputs
from epiheed.runtime import network, room, settings
from epiheed.runtime.network import Network
from epiheed.runtime.sharing import NO_NETWORK, ClientRole, door_for
from epiheed.words.templates import Sentence, say
from model_core.errors import InputError

_COPY_AGAIN = Sentence("Copy link now gives a link that opens in the room. Links that you copied before do not.")


def button(state: State) -> Node:
    """For a page that has no address to give to others. assets/js/room.mjs fetches the key, and then asks."""
    if not (door := door_for(state.role)):
        return None
    label = say("Show the room's address") if door.opening() else say("Open to the room…")
    return inputs.browser_button(label, "room", "room-offer", kind="primary")


def notice(state: State) -> Node:
    door = door_for(state.role)
    if not (door and (opening := door.opening())):
        return None
    where = (
        say("at {address}", address=network.url(opening.address, door.port)) if state.role is ClientRole.OWNER else ""
    )
    words = html.Span([html.B(say("Open to the room")), f" {where}"])
    return html.P([words, inputs.browser_button(say("Close the room"), "room", "room-close")], className="notice room")


def question(state: State) -> Node:
    if not (state.offering_room and (networks := network.connected())):
        return None
    # On Windows a VPN is often called just "Ethernet 2", so among several only Wi-Fi is suggested.
    suggested = networks[0] if len(networks) == 1 or networks[0].is_wireless else None
    files = say("They can also read the files in this server's data folder.") if settings.data_directory() else ""
    who = say(
        "Anyone on the same network will be able to use this dashboard, with no password. "
        "At work or on a campus, that may be everyone there."
    )
    content = [
        html.P(f"{who} {files}".strip()),
        html.P(
            say(
                "They cannot see your scenarios, or the data that you have loaded. What they send is not encrypted. "
                "It stays open until you close it, stop epiheed or leave the network."
            )
        ),
        html.P(say("This computer is on several networks. Choose the room's.")) if len(networks) > 1 else None,
        *(_choice(one, is_likeliest=one is suggested) for one in networks),
        html.P(
            say("If the firewall asks about Python, allow it. Guest Wi-Fi often keeps devices apart."), className="note"
        ),
        inputs.row(inputs.button(say("Keep it closed"), "room-decline", data_autofocus="true")),
    ]
    return dmc.Modal(
        html.Div(content, className="stack"),
        id="room-question",
        title=say("Open epiheed to the room?"),
        opened=True,
        centered=True,
        withCloseButton=False,
    )


def _choice(one: Network, is_likeliest: bool) -> Node:
    kind = "primary" if is_likeliest and not (one.is_public or one.seems_virtual) else ""
    choice = inputs.button(
        say("Open on {network} ({address})", network=one.name, address=one.address), "room-open", one.address, kind=kind
    )
    if one.is_public:
        remark = say("This address is public: anyone on the internet could reach it, unless a firewall stops them.")
        return html.Div([choice, html.P(remark, className="notice caution")], className="network")
    remark = say("Probably a VPN or a virtual machine, and not the room.")
    return html.Div([choice, html.P(remark, className="note") if one.seems_virtual else None], className="network")


def _own_door(state: State) -> room.Door:
    if state.role is ClientRole.OWNER and (door := room.door()):
        return door
    raise InputError(
        say("Only a browser on the computer that runs epiheed can open or close the room. It needs cookies.")
    )


def _offer(state: State, *_: str) -> State:
    if _own_door(state).opening():  # by another browser, so this one had not been told the address
        return state.with_note(_COPY_AGAIN())
    if not network.connected():
        raise InputError(NO_NETWORK())
    return replace(state, offering_room=True)


def _open(state: State, _: str, address: str) -> State:
    _own_door(state).open(address)
    return state if state.page == "present" else state.with_note(_COPY_AGAIN())


def _close(state: State, *_: str) -> State:
    _own_door(state).close()
    return state.with_note(say("The room is closed. Only this computer can use the dashboard."))


ACTIONS: Mapping[str, Action] = {
    "room-offer": _offer,
    "room-decline": lambda state, *_: replace(state, offering_room=False),
    "room-open": _open,
    "room-close": _close,
}
