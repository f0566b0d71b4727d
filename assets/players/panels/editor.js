// Moving and adding points by hand. tarc/examples/edits.py describes the text that is reported.
import { Reporter } from "../dom.js";

const TAP_PIXELS = 6;
const listed = (edits) => edits.split(",").filter(Boolean);

export class Editor {
  constructor() {
    this.reporter = new Reporter("edited", 0);
    this.onMove = () => {};
  }

  /** The edits, with the point that is in the hand. */
  get text() {
    return [...this.edits, this.held].filter(Boolean).join();
  }

  /** The whole list is reported each time, so that none of several quick clicks is lost. */
  refresh(edits, send) {
    if (this.reporter.isNews(edits, send)) this.edits = listed(edits);
    this.fitted = listed(edits).length;
  }

  /** Moves the pixels of the points whose fit is still to come, and gives them. */
  place(surface) {
    const waiting = [...this.edits.slice(this.fitted), this.held].filter(Boolean);
    const places = new Map();
    for (const [id, ...point] of waiting.map((edit) => edit.split(":").map(Number))) {
      places.set(id, surface.toPixel(point));
      const index = surface.scene.ids.indexOf(id);
      if (index >= 0) surface.pixels[index] = places.get(id);
    }
    return places.values();
  }

  grab(surface, x, y, byFinger) {
    const { left, top, right, floor } = surface.plot;
    if (x < left || x > right || y < top || y > floor) return null;
    const point = surface.nearest(x, y, surface.radius + (byFinger ? 14 : 4));
    const added = Math.min(0, ...this.edits.map((edit) => parseInt(edit)));
    const id = point === null ? null : surface.scene.ids[point];
    const editAt = (id, atX, atY) => {
      const inside = [Math.min(Math.max(atX, left), right), Math.min(Math.max(atY, top), floor)];
      const digits = Math.min(Math.max(Math.ceil(Math.log10(surface.scale)), 0), 100);
      return [id, ...surface.toPoint(...inside).map((at) => Number(at.toFixed(digits)))].join(":");
    };
    const move = (...pixel) => {
      if (point === null) return;
      this.held = editAt(id, ...pixel);
      surface.draw();
      this.onMove();
    };
    const end = (endX, endY) => {
      this.held = null;
      if (Math.hypot(endX - x, endY - y) < TAP_PIXELS) this.edits.push(editAt(added - 1, x, y));
      else if (point !== null) this.edits.push(editAt(id, endX, endY));
      this.reporter.report(this.edits.join());
      surface.draw();
      this.onMove();
    };
    return { move, end, holds: point !== null };
  }
}
