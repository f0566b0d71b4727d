import doctest

import pytest

import tarc


@pytest.mark.parametrize("name", tarc.__all__)
def test_public_examples_run(name):
    runner = doctest.DocTestRunner()
    for test in doctest.DocTestFinder().find(getattr(tarc, name), name, globs={}):
        runner.run(test)
    assert runner.failures == 0
    assert runner.tries > 0
