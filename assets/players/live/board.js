// The live player's pictures: a run beside its rival and a few words on both, above four panels.
import { element, setText } from "../dom.js";
import { PanelPlayer } from "../panels/player.js";

/** @typedef {import("./stops.js").Stop} Stop */
/** @typedef {{ text: string, button?: string, press?: () => void }} Remark */

const LOWER_PANELS = 4;

class Paragraph {
  /** @param {string} kind @param {string} heading */
  constructor(kind, heading) {
    this.words = element("p");
    this.button = element("button", { type: "button" });
    const title = heading && element("b", {}, heading);
    this.root = element("div", { class: kind, hidden: "" }, title, this.words, this.button);
  }

  /** @param {Remark | null | undefined} remark */
  show(remark) {
    this.root.hidden = !remark?.text;
    if (this.words.textContent !== (remark?.text ?? "")) {
      // A line must not end inside "K-means".
      const pieces = (remark?.text ?? "").split(/(\S+-\S+)/);
      this.words.replaceChildren(...pieces.map((text, at) => (at % 2 ? element("span", {}, text) : text)));
    }
    setText(this.button, remark?.button ?? "");
    Object.assign(this.button, { hidden: !remark?.button, onclick: remark?.press });
  }
}

export class Board extends PanelPlayer {
  constructor() {
    super();
    this.verdict = new Paragraph("verdict", "What happened");
    this.why = new Paragraph("why", "Why");
    this.hint = new Paragraph("hint", "Try this");
    this.matters = new Paragraph("matters", "");
    const parts = [this.verdict, this.why, this.hint, this.matters].map(({ root }) => root);
    this.card = element("aside", { class: "card", "aria-label": "In words" }, ...parts);
    this.root.classList.add("board");
    /** @type {Stop | null} */
    this.shown = null;
  }

  /** @param {Stop} stop @param {boolean} byHand A playback then shows the end of the fit. */
  present(stop, byHand) {
    if (stop === this.shown) return;
    this.shown = stop;
    const isNewTrack = this.load(stop);
    if (isNewTrack && stop.track) this.track.jump(byHand ? stop.track.values.length - 1 : 0);
    this.show();
    this.verdict.show({ text: stop.verdict });
  }

  /** @param {any[]} frame */
  rowLengths(frame) {
    return [frame.length - LOWER_PANELS, LOWER_PANELS];
  }

  /** A playback's extra panel takes the place of the words. @param {any[]} frame */
  arrange(frame) {
    super.arrange(frame);
    const top = this.rows.firstElementChild;
    if (!this.shown?.track && this.card.parentNode !== top) top?.append(this.card);
  }

  sentences() {
    return [this.shown?.verdict, ...super.sentences()];
  }
}
