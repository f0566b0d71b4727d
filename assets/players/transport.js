// Play, pause, step and scrub along one axis.
import { element, icon, setText } from "./dom.js";

export class Transport {
  /**
   * Positions run from 0 to `end`, which playing takes `seconds` to cover. The step buttons visit
   * the ascending `stops`, and the slider moves by `step`. `onMove()` follows every move, and
   * `onRest()` those that the visitor has finished.
   */
  constructor({ label, noun, end, step, stops, seconds, describe, onMove, onRest = () => {} }) {
    Object.assign(this, { end, seconds, describe, onMove, onRest, position: 0, request: null });
    this.toggle = element("button", { type: "button", class: "primary" });
    this.toggle.onclick = () => (this.playing ? this.pause() : this.play());
    this.slider = element("input", { type: "range", min: 0, max: end, step, "aria-label": label });
    this.slider.oninput = () => this.jump(this.slider.valueAsNumber);
    this.slider.onchange = onRest;
    this.readout = element("span", { class: "readout", "aria-hidden": "true" });
    this.rail = element("div", { class: "rail" }, this.slider);
    const before = () => stops.findLast((stop) => stop < this.position) ?? 0;
    const after = () => stops.find((stop) => stop > this.position) ?? end;
    this.root = element(
      "div",
      { class: "transport" },
      this.toggle,
      this.stepButton("back", `Previous ${noun}`, before),
      this.stepButton("forward", `Next ${noun}`, after),
      this.rail,
      this.readout,
    );
    this.stop();
    this.show(0);
  }

  get playing() {
    return this.request !== null;
  }

  play() {
    if (this.position >= this.end) this.show(0);
    let previous = null;
    const advance = (now) => {
      // A tab that was hidden must carry on from where it was, not leap ahead.
      const elapsed = Math.min((now - (previous ?? now)) / 1000, 0.25);
      previous = now;
      this.show(this.position + (this.end * elapsed) / this.seconds);
      if (this.position >= this.end) return this.pause();
      this.request = requestAnimationFrame(advance);
      this.onMove();
    };
    this.request = requestAnimationFrame(advance);
    this.toggle.replaceChildren(icon("pause"), "Pause");
  }

  pause() {
    this.jump(this.position);
    this.onRest();
  }

  stop() {
    cancelAnimationFrame(this.request);
    this.request = null;
    this.toggle.replaceChildren(icon("play"), "Play");
  }

  jump(position) {
    if (this.playing) this.stop();
    this.show(position);
    this.onMove();
  }

  show(position) {
    this.position = Math.min(Math.max(position, 0), this.end);
    const text = this.describe(this.position);
    this.slider.value = this.position;
    this.slider.setAttribute("aria-valuetext", text);
    setText(this.readout, text);
  }

  stepButton(name, label, target) {
    const attributes = { type: "button", "aria-label": label, title: label };
    const button = element("button", attributes, icon(name));
    button.onclick = () => {
      this.jump(target());
      this.onRest();
    };
    return button;
  }
}
