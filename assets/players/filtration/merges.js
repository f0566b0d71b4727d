// Look-ups in a filtration. tarc/figures/players/filtration.py explains places, bars and the arrays.

/** The bar that each place belongs to at ε. */
export function groupsAt({ ends }, epsilon) {
  let bar = 0;
  return ends.map((end, place) => (bar = end > epsilon ? place : bar));
}

/** The places on the spanning tree's path from one place to another, and its longest hop. */
export function pathBetween({ towards, hops, ends }, from, to) {
  const [out, back] = [from, to].map((place) => {
    const trail = [place];
    while (trail.at(-1) !== 0) trail.push(towards[trail.at(-1)]);
    return trail;
  });
  let meeting;
  while (out.length && out.at(-1) === back.at(-1)) {
    meeting = out.pop();
    back.pop();
  }
  const longer = (a, b) => (ends[hops[b]] > ends[hops[a]] ? b : a);
  const place = [...out, ...back].reduce(longer);
  return {
    places: [...out, meeting, ...back.reverse()],
    longestHop: [place, towards[place]],
    bar: hops[place],
  };
}
