"""Learn: short lessons, each a prediction, something to try and the answer."""

from tarc.lessons import LessonView
from tarc.ui.pages import learn
from tarc.ui.session import state
from tarc.ui.shell.page import page

with page("Learn", LessonView) as notices:
    learn.table_of_contents()
    learn.lesson(state.current(LessonView), notices)
