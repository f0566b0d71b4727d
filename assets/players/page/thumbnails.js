// Paints the places that tarc/figures/thumbnail.py leaves in a page's HTML.
import { element } from "../dom.js";
import { Points } from "../panels/points.js";
import { downloadMenu } from "../slides.js";

// The picture takes no pointer, so that it can lie in a link or over a button.
const THUMBNAIL_CSS = `
.surface, canvas { position: absolute; inset: 0; width: 100%; height: 100%; font-size: 5px; pointer-events: none; }
details { position: absolute; right: 0; bottom: 0; }
.download > div { bottom: 100%; }
@media (hover: hover) { :host(:not(:hover, :focus-within)) details { opacity: 0; } }`;

/** @type {Map<HTMLElement, Points>} */
const thumbnails = new Map();

/** @param {string} css That of the download menus. */
export function paintThumbnails(css) {
  for (const [place, points] of thumbnails) {
    if (place.isConnected) continue;
    points.stop();
    thumbnails.delete(place);
  }
  for (const place of document.querySelectorAll(".thumbnail[data-scene]")) {
    if (!(place instanceof HTMLElement) || place.shadowRoot) continue;
    const { inks, scene, title } = JSON.parse(place.dataset.scene ?? "");
    const points = new Points({ inks });
    points.show(scene);
    points.describe("", title);
    const root = place.attachShadow({ mode: "open" });
    root.append(element("style", {}, css + THUMBNAIL_CSS), points.root);
    const paper = () => getComputedStyle(place.closest(".stApp") ?? document.body).backgroundColor;
    // A picture with no title only adorns the words beside it.
    if (title) root.append(downloadMenu(() => ({ ...points.slide(title), paper: paper() })));
    else points.canvas.ariaHidden = "true";
    thumbnails.set(place, points);
  }
}
