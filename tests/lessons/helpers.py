import pytest

from tarc.lessons.catalogue import LESSONS


def skip_without_gudhi(key):
    if LESSONS[key].settings.homology:
        pytest.importorskip("gudhi")
