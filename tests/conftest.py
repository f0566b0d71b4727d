import pytest
from streamlit.testing.v1 import AppTest

from tarc.paths import APP_FOLDER
from tarc.ui.shell.navigation import PAGES


@pytest.fixture
def open_app():
    """Run a page, with a link's keys, in a fresh session and without a browser."""

    def open_app(page="Explore", **query):
        app = AppTest.from_file(str(APP_FOLDER / "app.py"), default_timeout=180)
        if page != "Explore":
            app.switch_page(PAGES[page][0])
        app.query_params.update({key: str(value) for key, value in query.items()})
        app.run()
        assert not app.exception
        return app

    return open_app
