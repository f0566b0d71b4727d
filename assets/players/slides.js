// Downloading a chart as a slide: its title, its picture and its sentence, as SVG or PNG.
import { dropDown, element } from "./dom.js";
import { SvgPen } from "./svg.js";

const SLIDE = { width: 960, height: 540, margin: 28, em: 17, family: "Arial, sans-serif" };
const PNG_RATIO = 2;

/**
 * `describe()` gives the chart's `title`, `sentence`, `ink` and `paper` as they are then, and
 * `paint(pen, { width, height, em, family })`, which may be asynchronous.
 */
export function downloadMenu(describe) {
  const buttons = Object.entries({ SVG: asSvg, PNG: asPng }).map(([format, make]) => {
    const button = element("button", { type: "button" }, format);
    button.onclick = async () => {
      const chart = describe();
      const stem = chart.title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["chart"];
      const download = `${stem.slice(0, 8).join("-")}.${format.toLowerCase()}`;
      const href = URL.createObjectURL(await make(chart));
      element("a", { href, download }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      menu.open = false;
    };
    return button;
  });
  const menu = dropDown("download", "Download this chart", ...buttons);
  return menu;
}

async function asSvg(chart) {
  const pen = new SvgPen(SLIDE.width, SLIDE.height);
  await paintSlide(pen, chart);
  return new Blob([pen.toString()], { type: "image/svg+xml" });
}

async function asPng(chart) {
  const size = { width: PNG_RATIO * SLIDE.width, height: PNG_RATIO * SLIDE.height };
  const canvas = element("canvas", size);
  const pen = canvas.getContext("2d");
  pen.scale(PNG_RATIO, PNG_RATIO);
  await paintSlide(pen, chart);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

async function paintSlide(pen, { title, sentence, ink, paper, paint }) {
  const { margin, em, family } = SLIDE;
  const width = SLIDE.width - 2 * margin;
  pen.fillStyle = paper;
  pen.fillRect(0, 0, SLIDE.width, SLIDE.height);
  Object.assign(pen, { fillStyle: ink, textAlign: "left", font: `bold ${1.4 * em}px ${family}` });
  pen.fillText(title, margin, margin + em);
  pen.font = `${em}px ${family}`;
  const lines = wrapped(pen, sentence, width);
  const [top, floor] = [margin + 2 * em, SLIDE.height - margin - 1.3 * em * lines.length];
  lines.forEach((line, index) => pen.fillText(line, margin, floor + 1.3 * em * (index + 1)));
  pen.translate(margin, top);
  await paint(pen, { width, height: floor - top, em, family });
}

function wrapped(pen, sentence, width) {
  const lines = [];
  for (const word of sentence.split(" ").filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && pen.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
