// A lesson's figures: one of the other players, whose control a clicker can also move.
import { element } from "../dom.js";
import mountFiltration from "../filtration/filtration.js";
import mountPanels from "../panels/player.js";

const GLIDE_STEP_MS = 260;
const LONGEST_GLIDE_MS = 1600;
// A player reports the hand's last move a moment after it.
const HAND_REPORTS_MS = 320;

export class Figures {
  /**
   * `onHand()` follows the visitor's own moves of the control. `onRest()` follows each finished
   * move, by hand or by `glide`, and `value` is then where it ended.
   */
  constructor(onHand, onRest) {
    Object.assign(this, { onHand, onRest, timer: null, isCovered: true, touched: -Infinity });
    this.root = element("div", { class: "figures" });
    for (const name of ["click", "change", "input"])
      this.root.addEventListener(name, () => {
        this.touched = performance.now();
        this.stopGliding();
      });
    this.root.addEventListener("input", onHand);
    this.root.addEventListener("input", () => this.bringIntoView());
  }

  /** How long until `value` has caught up with the hand. */
  get lag() {
    return Math.max(this.touched + HAND_REPORTS_MS - performance.now(), 0);
  }

  load(data) {
    if (data.id !== this.data?.id) {
      this.stop();
      this.root.append((this.holder = element("div")));
    }
    this.data = data;
  }

  /** Hide what would give the prediction away. */
  cover(isCovered) {
    const wasCovered = this.isCovered;
    this.isCovered = isCovered;
    if (isCovered !== wasCovered && "unasked" in this.data) this.show();
    for (const name of this.data.covered)
      this.holder.querySelector(`figure.${name}`)?.classList.toggle("covered", isCovered);
  }

  /** On a phone the pictures and their control take one screen, below the text. */
  bringIntoView() {
    this.root.scrollIntoView({ block: "nearest" });
  }

  jump(value) {
    this.stopGliding();
    this.show((this.value = value));
  }

  /** Move to `target` by way of the `steps` that lie between. */
  glide(target, steps) {
    const [low, high] = [Math.min(this.shown, target), Math.max(this.shown, target)];
    const isCalm = matchMedia("(prefers-reduced-motion)").matches;
    const path = isCalm ? [] : steps.filter((step) => low < step && step < high);
    if (target < this.shown) path.reverse();
    path.push(target);
    const pause = Math.min(GLIDE_STEP_MS, LONGEST_GLIDE_MS / path.length);
    const step = () => {
      this.show(path.shift());
      if (path.length) this.timer = setTimeout(step, pause);
      else this.onRest();
    };
    this.stopGliding();
    this.value = target;
    step();
  }

  show(value = this.shown) {
    this.shown = value;
    const setTriggerValue = (_, chosen) => {
      this.jump(chosen);
      this.onHand();
      this.onRest();
    };
    const mountPlayer = this.data.reel ? mountPanels : mountFiltration;
    const { unasked = value } = this.data;
    const data = { ...this.data, value: this.isCovered ? unasked : value };
    this.unmount = mountPlayer({ parentElement: this.holder, data, setTriggerValue });
    this.cover(this.isCovered);
  }

  stopGliding() {
    clearTimeout(this.timer);
  }

  stop() {
    this.stopGliding();
    this.holder?.remove();
    this.unmount?.();
  }
}
