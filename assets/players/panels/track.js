// The control that chooses a frame: a slider that plays, or buttons where the values are names.
import { element } from "../dom.js";
import { Transport } from "../transport.js";
import { Curves } from "./curves.js";

const SECONDS_A_FRAME = 0.45;
const LONGEST_SECONDS = 12;

/** Both kinds have `root`, `frame`, `playing`, `jump(frame)` and `stop()`. */
export function trackOf(track, view, onMove, onRest) {
  const Kind = typeof track.values[0] === "string" ? ButtonTrack : SliderTrack;
  return new Kind(track, view, onMove, onRest);
}

class SliderTrack {
  constructor(track, view, onMove, onRest) {
    const end = track.values.length - 1;
    this.transport = new Transport({
      label: track.label,
      noun: track.noun,
      end,
      step: 1,
      stops: [...track.values.keys()],
      seconds: Math.min(SECONDS_A_FRAME * end, LONGEST_SECONDS),
      describe: (position) => track.texts[Math.floor(position)],
      onMove: () => {
        this.paintCurve();
        onMove();
      },
      onRest: () => {
        this.transport.show(this.frame);
        track.confirm || onRest();
      },
    });
    this.root = this.transport.root;
    // Room for the longest text, or the slider would shift under the hand.
    const longest = track.texts.reduce((a, b) => (b.length > a.length ? b : a));
    this.transport.readout.dataset.longest = longest;
    if (track.confirm) {
      const confirm = element("button", { type: "button", class: "confirm" }, track.confirm);
      confirm.onclick = () => {
        this.transport.pause();
        onRest();
      };
      this.root.append(confirm);
    }
    this.curve = new Curves(view, true);
    this.setCurve(track);
  }

  setCurve({ curve, note }) {
    this.scene = curve;
    this.drawn = null;
    if (!curve) return;
    this.curve.describe(note);
    this.curve.onPick(
      (x) => this.curve.nearestOf(curve.curves[0].x, x),
      (frame) => {
        this.jump(frame);
        this.transport.onRest();
      },
    );
    this.transport.rail.prepend(this.curve.root);
    this.paintCurve();
  }

  paintCurve() {
    if (!this.scene || this.drawn === this.frame) return;
    this.curve.show({ ...this.scene, cursor: (this.drawn = this.frame) });
    this.curve.draw();
  }

  get frame() {
    return Math.floor(this.transport.position);
  }

  get playing() {
    return this.transport.playing;
  }

  jump(frame) {
    this.transport.jump(frame);
  }

  stop() {
    this.transport.stop();
    this.curve.stop();
  }
}

class ButtonTrack {
  constructor({ label, texts }, view, onMove, onRest) {
    Object.assign(this, { onMove, frame: 0, playing: false });
    this.buttons = texts.map((text, frame) => {
      const button = element("button", { type: "button" }, text);
      button.onclick = () => {
        this.jump(frame);
        onRest();
      };
      return button;
    });
    const attributes = { class: "transport", role: "group", "aria-label": label };
    this.root = element("div", attributes, element("b", {}, label), ...this.buttons);
  }

  jump(frame) {
    this.frame = frame;
    this.buttons.forEach((button, index) => button.setAttribute("aria-pressed", index === frame));
    this.onMove();
  }

  setCurve() {}

  stop() {}
}
