// The control that chooses a frame: a slider that plays, or buttons where the values are names.
import { element } from "../dom.js";
import { Transport } from "../transport.js";

const SECONDS_A_FRAME = 0.45;
const LONGEST_SECONDS = 12;

/** Both kinds have `root`, `frame`, `playing`, `jump(frame)` and `stop()`. */
export function trackOf(track, onMove, onRest) {
  const Kind = typeof track.values[0] === "string" ? ButtonTrack : SliderTrack;
  return new Kind(track, onMove, onRest);
}

class SliderTrack {
  constructor(track, onMove, onRest) {
    const end = track.values.length - 1;
    this.transport = new Transport({
      label: track.label,
      noun: track.noun,
      end,
      step: 1,
      stops: [...track.values.keys()],
      seconds: Math.min(SECONDS_A_FRAME * end, LONGEST_SECONDS),
      describe: (position) => track.texts[Math.floor(position)],
      onMove,
      onRest: () => {
        this.transport.show(this.frame);
        onRest();
      },
    });
    this.root = this.transport.root;
    // Room for the longest text, or the slider would shift under the hand.
    const longest = track.texts.reduce((a, b) => (b.length > a.length ? b : a));
    this.transport.readout.dataset.longest = longest;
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
  }
}

class ButtonTrack {
  constructor({ label, texts }, onMove, onRest) {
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

  stop() {}
}
