// Reading a reel. tarc/figures/players/reel.py writes it, with each distinct value only once.

const TYPES = { float64: Float64Array, int32: Int32Array, uint8: Uint8Array };

/** Equal values come out as the same object, so a panel can tell at once that nothing changed. */
export function unpackReel(text) {
  const values = [];
  const resolved = (value) => (Array.isArray(value) ? values[value[0]] : value);
  for (const [kind, content, shape] of JSON.parse(text)) {
    if (kind === "list") values.push(content.map(resolved));
    else if (kind === "record") {
      for (const name in content) content[name] = resolved(content[name]);
      values.push(content);
    } else values.push(nested(new TYPES[kind](bytesOf(content).buffer), shape));
  }
  return values.at(-1);
}

function bytesOf(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = letters.charCodeAt(index);
  return bytes;
}

function nested(flat, [length, ...rest]) {
  if (!rest.length) return flat;
  const size = flat.length / length;
  return Array.from({ length }, (_, i) => nested(flat.subarray(i * size, (i + 1) * size), rest));
}
