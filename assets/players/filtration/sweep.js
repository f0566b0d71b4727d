// What the views of groups and of loops share: the ε slider, the layout, and the link's state.
import { Reporter, Room, element, figures, setText } from "../dom.js";
import { Transport } from "../transport.js";

export const LAST_EPSILON = 1.1;
const SWEEP_SECONDS = 9;

/** A subclass has `panels`, `draw()`, `selection` and `select(selection)`. */
export class Sweep {
  /** The step buttons visit the `stops`, and the picture's counts change at the `events`. */
  constructor(scene, control, { noun, stops, events = stops, opening }) {
    Object.assign(this, { scene, control, events, opening, reporter: new Reporter("chosen") });
    this.transport = new Transport({
      label: "Distance ε",
      noun,
      end: LAST_EPSILON,
      step: 0.005,
      stops,
      seconds: SWEEP_SECONDS,
      describe: (epsilon) => `ε = ${this.length(epsilon)}`,
      onMove: () => this.draw(),
      onRest: () => this.report(),
    });
    this.transport.show(opening);
    this.status = element("p", { class: "status", role: "status" });
  }

  layOut(name, panels, choosers) {
    const { control, scene } = this;
    this.root = element(
      "div",
      { class: `player filtration ${name} ${control}` },
      control === "bar" ? choosers : this.transport.root,
      element("div", { class: "panels" }, ...panels.map((panel) => panel.figure)),
      this.status,
      control === "all" && choosers,
      scene.note && element("p", { class: "note" }, scene.note),
    );
    this.room = control === "all" ? new Room(this.root) : null;
  }

  /** `data.value` is the lesson's one number, or else a link's ε and selection. */
  refresh({ data: { value, below = 0 }, setTriggerValue }) {
    const given = this.control === "all" ? linkText(value) : value;
    if (this.reporter.isNews(given, setTriggerValue)) {
      if (this.control === "bar") this.select({ bar: value });
      else if (this.control === "epsilon") this.transport.jump(value / this.scene.unit);
      else this.restore(value);
      this.reporter.stop();
    }
    this.root.style.setProperty("--below", `${below}rem`);
    this.room?.measure();
    this.draw();
  }

  restore({ epsilon, ...selection }) {
    this.transport.show(this.opening);
    this.select(selection);
    if (epsilon >= 0) this.transport.jump(epsilon / this.scene.unit);
  }

  report() {
    const { control, reporter, selection } = this;
    if (control === "bar") reporter.report(selection.bar);
    else if (control === "epsilon") reporter.report(Number(this.length(this.transport.position)));
    else reporter.report(linkText({ epsilon: this.shortEpsilon(), ...selection }));
  }

  /** ε in the data's units, in as few figures as give the same picture. */
  shortEpsilon() {
    const { position } = this.transport;
    const { unit } = this.scene;
    const passed = (epsilon) => countUpTo(this.events, epsilon);
    const candidates = [3, 4, 5, 6, 7, 8, 9, 10, 11].map((digits) => (position * unit).toPrecision(digits));
    const same = candidates.map(Number).find((short) => passed(short / unit) === passed(position));
    return same ?? position * unit * (1 + 1e-14);
  }

  say(sentence) {
    this.status.setAttribute("aria-live", this.transport.playing ? "off" : "polite");
    setText(this.status, sentence);
  }

  length(epsilon) {
    return figures(epsilon * this.scene.unit);
  }

  stop() {
    for (const part of [this.reporter, this.transport, this.room, ...this.panels]) part?.stop();
  }
}

/** With sorted keys, so that the server's echo reads the same. */
function linkText(state) {
  return JSON.stringify(state, Object.keys(state).sort());
}

/** How many of the ascending values are at most `limit`. */
export function countUpTo(values, limit) {
  return values.findLastIndex((value) => value <= limit) + 1;
}

/** A sum that stays on one line. */
export function unbroken(sum) {
  return sum.replaceAll(" ", "\u00a0");
}

/** A labelled drop-down list of [number, text] options; "none" is chosen as null. */
export function menu(label, options, choose, optional) {
  const entries = optional ? [["", "none"], ...options] : options;
  const items = entries.map(([value, text]) => element("option", { value }, String(text)));
  const select = element("select", { "aria-label": label }, ...items);
  select.onchange = () => choose(select.value === "" ? null : Number(select.value));
  return select;
}

export function labelOf(select) {
  return element("label", {}, select.getAttribute("aria-label"), select);
}
