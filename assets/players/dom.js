// Building elements, wording numbers, and a player's life cycle.

/** Strings among the children become text nodes, so users' text is never read as markup. */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.filter(Boolean));
  return node;
}

const ICONS = {
  play: "M8 5v14l11-7z",
  pause: "M6 5h4v14H6zm8 0h4v14h-4z",
  back: "M6 6h2v12H6zm12 0v12l-9-6z",
  forward: "M16 6h2v12h-2zM6 6v12l9-6z",
  download: "M11 4h2v8.2l2.6-2.6L17 11l-5 5-5-5 1.4-1.4 2.6 2.6zM5 18h14v2H5z",
  about:
    "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zm0 1.7a7.3 7.3 0 1 1 0 14.6 7.3 7.3 0 0 1 0-14.6z" +
    "M11 11h2v6h-2zm0-4h2v2h-2z",
};

export function drawing(tag, attributes = {}, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export function icon(name) {
  const path = drawing("path", { d: ICONS[name] });
  return drawing("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, path);
}

/** An icon that opens a small sheet, which Escape or a click elsewhere closes. */
export function dropDown(name, label, ...children) {
  const summary = element("summary", { "aria-label": label, title: label }, icon(name));
  const sheet = element("div", { tabindex: -1 }, ...children);
  const root = element("details", { class: name }, summary, sheet);
  root.addEventListener("focusout", (event) => (root.open &&= root.contains(event.relatedTarget)));
  root.onkeydown = ({ key }) => {
    if (key !== "Escape") return;
    root.open = false;
    summary.focus();
  };
  return root;
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export function figures(value) {
  const size = Math.abs(value);
  const extreme = size > 0 && (size < 1e-3 || size >= 1e6);
  const rounded = Number(value.toPrecision(3));
  return extreme ? rounded.toExponential() : String(rounded);
}

export function counted(count, noun) {
  return `${count.toLocaleString("en-GB")} ${noun}${count === 1 ? "" : "s"}`;
}

const REPORT_AFTER_MS = 250;

/** A value that the visitor changes here and the server keeps, as in the address. */
export class Reporter {
  constructor(event, delay = REPORT_AFTER_MS) {
    Object.assign(this, { event, delay, reported: [] });
  }

  /** The echo of an earlier report is no news: it must not undo what the visitor has done since. */
  isNews(value, send) {
    this.send = send;
    if (value === this.given) return false;
    this.given = value;
    const echo = this.reported.indexOf(value);
    this.reported.splice(0, echo < 0 ? Infinity : echo + 1);
    return echo < 0;
  }

  /** A server that gave no value keeps none. */
  report(value) {
    this.stop();
    if ((this.given ?? null) === null) return;
    this.timer = setTimeout(() => {
      if (value === (this.reported.at(-1) ?? this.given)) return;
      this.reported.push(value);
      this.send(this.event, value);
    }, this.delay);
  }

  stop() {
    clearTimeout(this.timer);
  }
}

/** Keeps the CSS length --room on `root` at what the first screen has left from its top down. */
export class Room {
  constructor(root) {
    this.root = root;
    this.observer = new ResizeObserver(() => requestAnimationFrame(() => this.measure()));
  }

  measure() {
    const host = this.root.getRootNode().host ?? this.root;
    const scroller = host.closest('[data-testid="stMain"]') ?? document.documentElement;
    if (!this.scroller) {
      this.scroller = scroller;
      for (const node of [scroller, ...scroller.children]) this.observer.observe(node);
    }
    const top = this.root.getBoundingClientRect().top + scroller.scrollTop;
    this.root.style.setProperty("--room", `${Math.floor(innerHeight - top)}px`);
  }

  stop() {
    this.observer.disconnect();
  }
}

const players = new WeakMap();

/**
 * Streamlit calls a component again whenever its data or the theme changes. A player, which has
 * `root`, `refresh(component)` and `stop()`, lives on until `data.id` changes.
 */
export function keepMounted(component, Player) {
  const { parentElement, data } = component;
  const unmount = () => {
    const { player } = players.get(parentElement) ?? {};
    player?.stop();
    player?.root.remove();
    players.delete(parentElement);
  };
  if (!players.has(parentElement) || players.get(parentElement).id !== data.id) {
    unmount();
    const player = new Player(data);
    parentElement.append(player.root);
    players.set(parentElement, { id: data.id, player });
  }
  players.get(parentElement).player.refresh(component);
  // Streamlit also cleans up after a call that newer data overtook, while the player is on show.
  return () => setTimeout(() => parentElement.isConnected || unmount());
}
