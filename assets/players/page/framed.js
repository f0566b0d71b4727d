// Fits a page that lies in a notebook's frame to its cell: as high as it needs, in the same theme.

const THEME_CHECK_MS = 500;

/** @type {(node: Element | null) => string} The first colour behind `node`. */
function paperBehind(node) {
  if (!node) return "white";
  const colour = parent.getComputedStyle(node).backgroundColor;
  return colour.startsWith("rgb(") ? colour : paperBehind(node.parentElement);
}

/** @param {HTMLIFrameElement} frame */
function followNotebook(frame) {
  // The words after the frame are for viewers that run no scripts.
  frame.nextElementSibling?.setAttribute("hidden", "");
  document.body.style.cssText = "display: flow-root; max-width: none; padding: 0.4rem 0.6rem 0";
  const fit = () => (frame.style.height = `${document.body.offsetHeight + 1}px`);
  new ResizeObserver(fit).observe(document.body);

  const inkNow = () => parent.getComputedStyle(frame).color;
  const ink = inkNow();
  const isDark = Number(ink.match(/[\d.]+/g)?.[1]) > 127;
  document.documentElement.style.cssText = `font-size: 14px; color-scheme: ${isDark ? "dark" : "light"};
    --st-text-color: ${ink}; --st-background-color: ${paperBehind(frame)};
    --st-primary-color: ${isDark ? "#A594F0" : "#5B45C2"}`;
  // Notebooks tell of a new theme each in their own way, and before its styles have arrived.
  setInterval(() => inkNow() !== ink && location.reload(), THEME_CHECK_MS);
}

if (window.frameElement) followNotebook(/** @type {HTMLIFrameElement} */ (window.frameElement));
