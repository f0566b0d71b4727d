import json

from tests.figures.players.unpacking import unpacked

CLUMPS = "".join(
    f"{x + shift},{y + shift}\n" for shift in (0.5, 9.5) for x in (0, 1, 2) for y in (0, 1)
)


TABLE = f"width,height\n{CLUMPS}".encode()


def upload(app, content, name="leaves.csv"):
    app.file_uploader[0].upload(name, content).run()
    assert not app.exception


def settings_of(app):
    return app.session_state["section_Settings"]


def said(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def button(app, label):
    return next(button for button in app.button if button.label == label)


def players(app):
    """The data of each player of panels, with its reel unpacked."""
    given = (json.loads(player.proto.json) for player in app.get("bidi_component"))
    return [data | unpacked(data["reel"]) for data in given if "reel" in data]


def panels(app):
    """The panels on show."""
    shown = []
    for player in players(app):
        values = player["track"]["values"] if player["track"] else []
        shown += player["frames"][values.index(player["value"]) if player["value"] in values else 0]
    return shown


def sentences(app):
    return " ".join(panel["sentence"] for panel in panels(app))


def charts(app):
    return [json.loads(chart.proto.spec) for chart in app.get("plotly_chart")] + panels(app)
