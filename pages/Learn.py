"""Learn: short lessons, each a question, something to try and the answer."""

from tarc.lessons import LessonView
from tarc.ui.pages import learn
from tarc.ui.session import state
from tarc.ui.shell.page import page

with page("Learn", LessonView):
    view = state.current(LessonView)
    learn.contents()
    learn.heading(view)
    learn.experiment(view)
    learn.answer(view)
