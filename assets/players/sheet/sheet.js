// A window on a file: its cells, each row's and column's role, and the buttons that change them.
import { element, keepMounted } from "../dom.js";

/**
 * The records of tarc/ui/pages/data/window.py.
 * @typedef {{key: number, title: string, mark: string, tag: string, about: string,
 *   actions: string[]}} Line
 * @typedef {{summary: string, back: number | null, on: number | null}} Pages
 * @typedef {{columns: Line[], rows: Line[], cells: string[][], gaps: number[][],
 *   column_pages: Pages, row_pages: Pages, set_aside: number, only_set_aside: boolean}} Window
 * @typedef {{data: Window & {answers: number},
 *   setTriggerValue: (event: string, value: object) => void}} Component
 * @typedef {"rows" | "columns"} Axis
 */

/** @type {Record<string, string>} */
const ACTIONS = {
  take_in: "Use as a feature",
  leave_out: "Leave out",
  labels: "Use as true labels",
  order: "Order the answers",
  keep: "Take back in",
  set_aside: "Set aside",
  header: "Use as the header",
  no_header: "There is no header",
};
const RANGE_ACTIONS = { rows: ["set_aside", "keep"], columns: ["take_in", "leave_out"] };
/** @type {Record<string, number>} */
const ARROWS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };
const ADVICE = "Click a column's name or a row's number to change its role. Shift picks a range.";

/**
 * @param {string} text
 * @param {(event: MouseEvent) => void} click
 */
function buttonFor(text, click, attributes = {}) {
  const button = element("button", { type: "button", ...attributes }, text);
  button.onclick = click;
  return button;
}

/** Buttons for the pages before and after, and a box to jump with. */
class Pager {
  /**
   * @param {Axis} axis
   * @param {(key: number) => void} show
   * @param {HTMLInputElement} box
   */
  constructor(axis, show, box) {
    /** @type {Pages} */
    this.pages = { summary: "", back: null, on: null };
    /** @param {"back" | "on"} way */
    const turn = (way) => () => {
      const key = this.pages[way];
      if (key !== null) show(key);
    };
    this.back = buttonFor("‹", turn("back"), { "aria-label": `Earlier ${axis}` });
    this.on = buttonFor("›", turn("on"), { "aria-label": `Later ${axis}` });
    this.summary = element("span");
    this.root = element("div", {}, this.back, this.summary, this.on, box);
  }

  /** @param {Pages} pages */
  update(pages) {
    this.pages = pages;
    this.summary.textContent = pages.summary;
    this.back.disabled = pages.back === null;
    this.on.disabled = pages.on === null;
    this.root.hidden = this.back.disabled && this.on.disabled;
  }
}

/**
 * @param {string} label
 * @param {string} type
 * @param {(text: string) => void} submit
 */
function jumpBox(label, type, submit) {
  const box = element("input", { type, placeholder: label, "aria-label": label });
  box.onkeydown = (/** @type {KeyboardEvent} */ { key }) => {
    if (key === "Enter" && box.value.trim()) submit(box.value);
  };
  return box;
}

class Sheet {
  constructor() {
    /** @type {{axis: Axis, anchor: number, end: number} | null} */
    this.chosen = null;
    /** @type {Record<Axis, HTMLButtonElement[]>} */
    this.heads = { rows: [], columns: [] };
    this.about = element("p", { role: "status" });
    this.actions = element("div");
    this.frame = element("div", { class: "cells" });
    const toRow = jumpBox("Go to row", "number", (text) => this.ask("show_row", Math.floor(+text)));
    const toColumn = jumpBox("Find a column", "search", (text) => this.ask("find_column", text));
    this.rowPager = new Pager("rows", (key) => this.ask("show_row", key), toRow);
    this.columnPager = new Pager("columns", (key) => this.ask("show_column", key), toColumn);
    this.only = element("input", { type: "checkbox" });
    this.only.onchange = () => this.ask("show_set_aside", this.only.checked);
    this.onlyText = element("span");
    this.filter = element("label", {}, this.only, this.onlyText);
    this.root = element(
      "div",
      { class: "player file-sheet" },
      element("div", { class: "chosen-bar" }, this.about, this.actions),
      this.frame,
      element("div", { class: "pagers" }, this.rowPager.root, this.columnPager.root, this.filter),
    );
  }

  /** @param {Component} component */
  refresh(component) {
    const { data } = component;
    const before = this.data;
    this.data = data;
    this.send = component.setTriggerValue;
    if (before && JSON.stringify(before) === JSON.stringify(data)) return;
    this.root.ariaBusy = "false";
    this.rowPager.update(data.row_pages);
    this.columnPager.update(data.column_pages);
    this.filter.hidden = !data.set_aside;
    this.only.checked = data.only_set_aside;
    this.onlyText.textContent = `Show only the rows set aside (${data.set_aside.toLocaleString("en")})`;
    const hadFocus = this.actions.matches(":focus-within");
    this.frame.replaceChildren(this.table(data));
    if (before?.rows[0].key !== data.rows[0].key) this.frame.scrollTop = 0;
    if (before?.columns[0].key !== data.columns[0].key) this.frame.scrollLeft = 0;
    this.showChosen();
    if (hadFocus) this.frame.querySelector("[aria-pressed=true]")?.focus({ preventScroll: true });
  }

  stop() {}

  /**
   * @param {string} action
   * @param {number | string | boolean} first
   * @param {number} [last]
   */
  ask(action, first, last) {
    this.root.ariaBusy = "true";
    this.send?.("asked", { action, first, last });
  }

  /** @param {Window} data */
  table({ columns, rows, cells, gaps }) {
    this.heads = { rows: [], columns: [] };
    const names = columns.map((column) => this.head("columns", column));
    const body = rows.map((row, down) => {
      const own = cells[down].map((text, across) => {
        const kind = gaps[down].includes(across) ? "gap" : columns[across].mark;
        return element("td", { "data-mark": kind, title: text }, text);
      });
      return element("tr", { "data-mark": row.mark }, this.head("rows", row), ...own);
    });
    const top = element("thead", {}, element("tr", {}, element("td"), ...names));
    return element("table", { "aria-label": "The file" }, top, element("tbody", {}, ...body));
  }

  /**
   * @param {Axis} axis
   * @param {Line} line
   */
  head(axis, line) {
    const place = this.heads[axis].length;
    const button = buttonFor(line.title, (event) => {
      this.choose(axis, line.key, event.shiftKey);
      // A key press, after which the buttons above the sheet are the next thing wanted.
      if (!event.detail) this.actions.firstChild?.focus();
    });
    button.title = line.about;
    if (line.tag) button.append(" ", element("small", {}, line.tag));
    button.onkeydown = (/** @type {KeyboardEvent} */ event) => {
      const next = place + ARROWS[event.key];
      if (!this.heads[axis][next] || !this.data) return;
      event.preventDefault();
      this.choose(axis, this.data[axis][next].key, event.shiftKey);
      this.heads[axis][next].focus();
    };
    this.heads[axis].push(button);
    const scope = axis === "rows" ? "row" : "col";
    return element("th", { scope, "data-mark": line.mark }, button);
  }

  /**
   * @param {Axis} axis
   * @param {number} key
   * @param {boolean} extend
   */
  choose(axis, key, extend) {
    const anchor = extend && this.chosen?.axis === axis ? this.chosen.anchor : key;
    this.chosen = { axis, anchor, end: key };
    this.showChosen();
  }

  showChosen() {
    if (!this.data) return;
    const { axis, anchor, end } = this.chosen ?? { axis: "rows", anchor: -1, end: -1 };
    const [first, last] = [Math.min(anchor, end), Math.max(anchor, end)];
    for (const side of /** @type {Axis[]} */ (["rows", "columns"])) {
      const keys = this.data[side].map((line) => line.key);
      const tabStop = side === axis ? Math.max(keys.indexOf(end), 0) : 0;
      for (const [place, button] of this.heads[side].entries()) {
        button.ariaPressed = String(side === axis && first <= keys[place] && keys[place] <= last);
        button.tabIndex = place === tabStop ? 0 : -1;
      }
    }
    const range = axis === "rows" ? `Rows ${first} to ${last}.` : `${last - first + 1} columns.`;
    const { about, actions } =
      first < last
        ? { about: range, actions: RANGE_ACTIONS[axis] }
        : (this.data[axis].find((line) => line.key === first) ?? { about: ADVICE, actions: [] });
    this.about.textContent = about;
    this.actions.replaceChildren(
      ...actions.map((action) => buttonFor(ACTIONS[action], () => this.ask(action, first, last))),
    );
  }
}

/** @param {Component} component */
export default function mount(component) {
  return keepMounted(component, Sheet);
}
