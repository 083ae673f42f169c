type Neighbours<Vertex> = (vertex: Vertex) => Iterable<Vertex>;

/** Depth first, with a stack of its own: graphlib's searches recurse, and overflow on a long chain. */
export function postorder<Vertex>(
  roots: Iterable<Vertex>,
  neighbours: Neighbours<Vertex>,
  seen = new Set<Vertex>(),
): Vertex[] {
  const finished: Vertex[] = [];
  for (const root of roots) {
    if (seen.has(root)) continue;
    seen.add(root);
    const stack = [{ vertex: root, rest: neighbours(root)[Symbol.iterator]() }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.rest.next();
      if (next.done) {
        finished.push(top.vertex);
        stack.pop();
      } else if (!seen.has(next.value)) {
        seen.add(next.value);
        stack.push({ vertex: next.value, rest: neighbours(next.value)[Symbol.iterator]() });
      }
    }
  }
  return finished;
}

/** The sets of vertices that all reach each other, sources first. With undirected neighbours, the connected parts. */
export function stronglyConnected<Vertex>(
  vertices: Iterable<Vertex>,
  successors: Neighbours<Vertex>,
  predecessors: Neighbours<Vertex>,
): Vertex[][] {
  const seen = new Set<Vertex>();
  return postorder(vertices, successors)
    .reverse()
    .map((root) => postorder([root], predecessors, seen))
    .filter((part) => part.length > 0);
}
