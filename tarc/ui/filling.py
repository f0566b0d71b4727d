"""Running many jobs while a page fills in, with a progress bar and a Stop button."""

import time
from collections.abc import Callable, Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tarc.study.jobs import Job, Measurement, Results, batches, measure
from tarc.ui import own_data
from tarc.ui.cache import RecentlyUsed, cache_for

PROGRESS_SECONDS = 0.25
REDRAW_SECONDS = 1.5


def fill_in(
    jobs: Sequence[Job],
    status: DeltaGenerator,
    preview: Callable[[Results], None],
    wait: bool = False,
) -> Results:
    """Run the jobs that are not cached, calling `preview` now and then, and return what there is.

    A press of Stop reruns the page, which ends this loop; finished jobs stay cached. With `wait`,
    nothing starts before a press of Run.
    """
    own = own_data.dataset_for(jobs[0].settings)
    digest = own.digest if own else ""
    results: dict[Job, Measurement] = {}
    for job in jobs:
        if found := _cache(job).peek((digest, job)):
            results[job] = found
    if len(results) == len(jobs):
        return results

    work = hash((digest, *jobs))
    running = st.session_state.get("filling", {}).get(work, not wait)
    place = status.empty()
    with place.container(horizontal=True, vertical_alignment="center"):
        label = "Stop" if running else "Continue" if results else "Run"
        st.button(
            label,
            icon=":material/stop:" if running else ":material/play_arrow:",
            type="secondary" if running else "primary",
            on_click=lambda: st.session_state.update(filling={work: not running}),
        )
        bar = st.progress(len(results) / len(jobs), _count(results, jobs))
    if not running:
        return results

    drawn = reported = 0.0
    for batch in batches(job for job in jobs if job not in results):
        for job, measurement in measure(batch, own):
            results[job] = measurement
            _cache(job).put((digest, job), measurement)
            if time.monotonic() - reported > PROGRESS_SECONDS:
                bar.progress(len(results) / len(jobs), _count(results, jobs))
                reported = time.monotonic()
            if time.monotonic() - drawn > REDRAW_SECONDS:
                preview(results)
                drawn = time.monotonic()
    place.empty()
    return results


def _cache(job: Job) -> RecentlyUsed:
    return cache_for("measurement", job.settings)


def _count(results: Results, jobs: Sequence[Job]) -> str:
    return f"{len(results):,} of {len(jobs):,} fits done"
