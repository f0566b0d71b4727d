from sklearn.utils.estimator_checks import parametrize_with_checks

from tarc import RobustTARC


@parametrize_with_checks([RobustTARC()])
def test_scikit_learn_checks(estimator, check):
    check(estimator)
