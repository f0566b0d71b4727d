// Where a loop runs at a given ε.

export function isOpen({ birth, death }, epsilon) {
  return birth <= epsilon && epsilon < death;
}

const sidesOf = ([a, b, c]) => [[a, b], [a, c], [b, c]];

/** Gives `holeOf(loop, ε)`: the loop's `rim` of edges, and in a plane the triangles `inside`. */
export function holeFinder({ edges, entries, points, triangles }) {
  const key = ([a, b]) => a * points.length + b;
  const entry = new Map(edges.map((edge, index) => [key(edge), entries.edges[index]]));
  const beside = new Map(edges.map((edge) => [key(edge), []]));
  for (const triangle of triangles)
    for (const side of sidesOf(triangle)) beside.get(key(side))?.push(triangle);

  // A hole is all that its last triangle can reach without crossing an edge.
  return ({ cycle, filler }, epsilon) => {
    if (cycle) return { rim: cycle, inside: [] };
    const [first] = sidesOf(filler);
    const inside = new Set(beside.get(key(first)).filter((other) => other.includes(filler[2])));
    const rim = new Map();
    for (const triangle of inside)
      for (const side of sidesOf(triangle)) {
        if (entry.get(key(side)) > epsilon) for (const next of beside.get(key(side))) inside.add(next);
        // An edge with the hole on both sides is no part of the loop.
        else if (!rim.delete(key(side))) rim.set(key(side), side);
      }
    return { rim: [...rim.values()], inside: [...inside] };
  };
}
