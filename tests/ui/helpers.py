import json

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


def charts(app):
    return [json.loads(chart.proto.spec) for chart in app.get("plotly_chart")]
