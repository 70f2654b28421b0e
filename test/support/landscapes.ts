// Made-up worlds for the sweep, as heights by place.

/** A repeatable number from -1 to 1 for each node of a lattice. */
function node(x: number, y: number) {
  let bits = Math.imul(x, 374761393) + Math.imul(y, 668265263);
  bits = Math.imul(bits ^ (bits >>> 13), 1274126177);
  return (bits ^ (bits >>> 16)) / 2 ** 31;
}

function noise(x: number, y: number) {
  const [i, j] = [Math.floor(x), Math.floor(y)];
  const [u, v] = [x - i, y - j].map((t) => t * t * (3 - 2 * t));
  const top = node(i, j) + u * (node(i + 1, j) - node(i, j));
  const bottom = node(i, j + 1) + u * (node(i + 1, j + 1) - node(i, j + 1));
  return top + v * (bottom - top);
}

/** Relief of about ±1, on scales from 10 km down to 300 m. */
export function relief(lat: number, lon: number) {
  let sum = 0;
  for (let octave = 0; octave < 6; octave++)
    sum += noise(11 * 2 ** octave * lon + octave, 11 * 2 ** octave * lat) / 2 ** octave;
  return sum / 1.4;
}

export const LANDSCAPES = {
  flat: () => 200,
  hilly: (lat: number, lon: number) => Math.round(300 + 120 * relief(lat, lon)),
  mountain: (lat: number, lon: number) => Math.round(2000 + 1400 * relief(lat, lon)),
  /** Islands in open water. */
  sea: (lat: number, lon: number) => Math.max(0, Math.round(400 * relief(lat, lon) - 130)),
  /** A basin under the level of the sea. */
  basin: (lat: number, lon: number) => Math.round(-150 + 200 * relief(lat, lon)),
};
