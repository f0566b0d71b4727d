// A pen that writes SVG. It has the part of a canvas's 2-D context that a Surface uses.
import { drawing } from "./dom.js";

const ANCHORS = { left: "start", center: "middle", right: "end" };
const SHARP_PIXELS = 900;
const short = (value) => Math.round(100 * value) / 100;

export class SvgPen {
  constructor(width, height) {
    this.svg = drawing("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
    this.ruler = document.createElement("canvas").getContext("2d");
    Object.assign(this, { group: this.svg, saved: [], clips: 0, globalAlpha: 1, dashes: [] });
  }

  toString() {
    return new XMLSerializer().serializeToString(this.svg);
  }

  add(tag, attributes, ...children) {
    if (this.globalAlpha < 1) attributes.opacity = short(this.globalAlpha);
    this.group.append(drawing(tag, attributes, ...children));
  }

  nest(attributes) {
    this.group = this.group.appendChild(drawing("g", attributes));
  }

  save() {
    this.saved.push(this.group);
  }

  restore() {
    this.group = this.saved.pop();
  }

  translate(x, y) {
    this.nest({ transform: `translate(${short(x)} ${short(y)})` });
  }

  rotate(angle) {
    this.nest({ transform: `rotate(${short((180 * angle) / Math.PI)})` });
  }

  clip() {
    const id = `clip${this.clips++}`;
    this.group.append(drawing("clipPath", { id }, drawing("path", { d: this.path })));
    this.nest({ "clip-path": `url(#${id})` });
  }

  setLineDash(dashes) {
    this.dashes = dashes;
  }

  beginPath() {
    this.path = "";
  }

  moveTo(x, y) {
    this.path += `M${short(x)} ${short(y)}`;
  }

  lineTo(x, y) {
    this.path += `${this.path ? "L" : "M"}${short(x)} ${short(y)}`;
  }

  rect(x, y, width, height) {
    this.moveTo(x, y);
    this.path += `h${short(width)}v${short(height)}h${short(-width)}z`;
  }

  /** Whole circles only. */
  arc(x, y, radius) {
    const r = short(radius);
    this.moveTo(x - r, y);
    this.path += `a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
  }

  fill(rule) {
    this.add("path", { d: this.path, fill: this.fillStyle, ...(rule && { "fill-rule": rule }) });
  }

  fillRect(...box) {
    this.beginPath();
    this.rect(...box);
    this.fill();
  }

  get outline() {
    const width = short(this.lineWidth);
    const dashes = this.dashes.length && { "stroke-dasharray": this.dashes.join(" ") };
    const line = { stroke: this.strokeStyle, "stroke-width": width, "stroke-linejoin": "round" };
    return { fill: "none", ...line, ...dashes };
  }

  stroke() {
    this.add("path", { d: this.path, ...this.outline });
  }

  measureText(words) {
    this.ruler.font = this.font;
    return this.ruler.measureText(words);
  }

  write(words, x, y, paint) {
    const [, weight = "normal", size, family] = this.font.match(/^(?:(bold) )?([\d.]+)px (.*)$/);
    const type = { "font-weight": weight, "font-size": size, "font-family": family };
    const place = { x: short(x), y: short(y), "text-anchor": ANCHORS[this.textAlign] };
    // XML has no way to write a control character.
    this.add("text", { ...place, ...type, ...paint }, words.replace(/\p{Cc}/gu, " "));
  }

  fillText(words, x, y) {
    this.write(words, x, y, { fill: this.fillStyle });
  }

  strokeText(words, x, y) {
    this.write(words, x, y, this.outline);
  }

  /** Enlarged here, because slide programs would blur the cells. */
  drawImage(source, x, y, width, height) {
    const times = Math.ceil(Math.min(SHARP_PIXELS, 2 * width) / source.width);
    const large = document.createElement("canvas");
    Object.assign(large, { width: times * source.width, height: times * source.height });
    const pen = Object.assign(large.getContext("2d"), { imageSmoothingEnabled: false });
    pen.drawImage(source, 0, 0, large.width, large.height);
    this.add("image", { x, y, width, height, preserveAspectRatio: "none" });
    const links = "http://www.w3.org/1999/xlink";
    this.group.lastChild.setAttributeNS(links, "xlink:href", large.toDataURL());
  }
}
