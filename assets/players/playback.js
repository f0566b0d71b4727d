// A fit from its start to its result: the clusters, and a cursor on each curve.
import { element, keepMounted, setText } from "./dom.js";
import { Curves } from "./curves.js";
import { Scatter } from "./scatter.js";
import { Transport } from "./transport.js";

const SECONDS_A_FRAME = 0.4;
const LONGEST_SECONDS = 12;

class PlaybackPlayer {
  constructor({ scene }) {
    this.scene = scene;
    const bytes = Uint8Array.from(atob(scene.frames), (letter) => letter.charCodeAt(0));
    this.frames = new Uint16Array(bytes.buffer);
    this.scatter = new Scatter("Clusters", scene, () => this.paintPoints());
    this.charts = scene.charts.map((chart, index) => {
      const lowest = index === scene.charts.length - 1;
      const curves = new Curves(chart, scene.inks, lowest ? "iteration" : "");
      curves.onPick(
        (x) => this.frameNear(curves.stepAt(x)),
        (frame) => this.transport.jump(frame),
      );
      return curves;
    });
    const end = scene.steps.length - 1;
    this.transport = new Transport({
      label: "Iteration",
      noun: "iteration",
      end,
      step: 1,
      stops: [...scene.steps.keys()],
      seconds: Math.min(SECONDS_A_FRAME * end, LONGEST_SECONDS),
      describe: (position) =>
        `Iteration ${scene.steps[Math.floor(position)]} of ${scene.steps[end]}`,
      onMove: () => this.draw(),
      onRest: () => this.transport.show(this.frame),
    });
    this.status = element("p", { class: "status", role: "status" });
    const figures = [this.scatter, ...this.charts].map((panel) => panel.figure);
    this.root = element(
      "div",
      { class: "player playback" },
      this.transport.root,
      this.status,
      element("div", { class: "panels" }, ...figures),
      scene.note && element("p", { class: "note" }, scene.note),
    );
  }

  refresh() {
    this.frame = null;
    this.draw();
  }

  stop() {
    for (const part of [this.transport, this.scatter, ...this.charts]) part.stop();
  }

  frameNear(step) {
    const distances = this.scene.steps.map((kept) => Math.abs(kept - step));
    return distances.indexOf(Math.min(...distances));
  }

  draw() {
    this.status.setAttribute("aria-live", this.transport.playing ? "off" : "polite");
    const frame = Math.floor(this.transport.position);
    if (frame === this.frame) return;
    this.frame = frame;
    const sentence = this.scene.sentences[frame];
    setText(this.status, sentence);
    this.scatter.describe(`The points, coloured by cluster. ${sentence}`);
    this.scatter.draw();
    for (const chart of this.charts) chart.moveTo(this.scene.steps[frame]);
  }

  paintPoints() {
    const count = this.scene.points.length;
    this.frames.subarray(this.frame * count, (this.frame + 1) * count).forEach((mark, point) => {
      const { colour, symbol } = this.scene.marks[mark];
      this.scatter.mark(point, colour, symbol);
    });
  }
}

export default (component) => keepMounted(component, PlaybackPlayer);
