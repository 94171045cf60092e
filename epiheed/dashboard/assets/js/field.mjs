// Paints a map's field on a canvas: each pixel has the colour of its band, between the points of the server's grid.
import { GAP } from "./packing.mjs";

const LEVELS_IN_A_BAND = 128; // as in pages/site/frames.py

/** @type {WeakMap<HTMLCanvasElement, {image: ImageData, field: object}>} What each one shows. */
const shown = new WeakMap();

/**
 * @param {HTMLCanvasElement} canvas
 * @param {MapTrack} map
 * @param {number} number Of the field.
 * @param {number[]} view The axes' ends: left, right, bottom and top.
 */
export function paint(canvas, map, number, [left, right, low, high]) {
  const [{ width, height }, { points }, field] = [canvas, map, map.fields[number]];
  if (shown.get(canvas)?.field === field) return;
  const image = shown.get(canvas)?.image ?? new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const levels = map.levels.subarray(number * points ** 2, (number + 1) * points ** 2);
  const bands = Float32Array.from(levels, (level) => (level === GAP ? NaN : level / LEVELS_IN_A_BAND));
  const palette = paletteOf(map.colours[number]);
  const across = placesOnGrid(width, [left, right], field.x, points);
  const row = new Float32Array(points + 1);
  placesOnGrid(height, [high, low], field.y, points).forEach((up, y) => {
    const below = Math.floor(up) * points;
    for (let i = 0; i < points; i++) row[i] = between(bands[below + i], bands[below + points + i], up % 1);
    for (let x = 0; x < width; x++) {
      const column = across[x] | 0;
      const band = between(row[column], row[column + 1], across[x] - column);
      pixels[y * width + x] = band >= 0 ? palette[Math.min(band | 0, palette.length - 1)] : 0; // NaN is clear
    }
  });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  shown.set(canvas, { image, field });
}

/** @type {(from: number, to: number, part: number) => number} */
const between = (from, to, part) => from + (to - from) * part;

/**
 * Where the middle of each pixel lies among the grid's points. It is NaN beyond them.
 * @param {number} pixels
 * @param {number[]} view The axis at the first and the last pixel.
 * @param {number[]} span The axis at the first and the last point.
 * @param {number} points
 */
function placesOnGrid(pixels, [start, end], [least, most], points) {
  return Float64Array.from({ length: pixels }, (_, pixel) => {
    const part = (between(start, end, (pixel + 0.5) / pixels) - least) / (most - least);
    return part >= 0 && part < 1 ? part * (points - 1) : NaN;
  });
}

/** @param {string[]} colours Each becomes a pixel's four bytes. */
function paletteOf(colours) {
  const bytes = colours.flatMap((colour) => [...[1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)), 255]);
  return new Uint32Array(Uint8Array.from(bytes).buffer);
}
