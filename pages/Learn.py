"""Learn: short lessons, each a question, something to try and the answer."""

from tarc.study.lessons import LessonView
from tarc.ui import learn, state
from tarc.ui.page import page

with page("Learn", LessonView):
    view = state.current(LessonView)
    learn.contents()
    learn.heading(view)
    learn.experiment(view)
    learn.answer(view)
