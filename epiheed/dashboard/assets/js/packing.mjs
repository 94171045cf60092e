// Undoes what pages/site/frames.py does to keep a track small.

/** The level of a value that is missing. */
export const GAP = -32768;

/**
 * Fills in its `levels` and its columns.
 * @param {Track} track
 */
export async function unpack(track) {
  const maps = Object.values(track.maps);
  for (const column of Object.values(track.texts)) fillIn(column, track.values.length);
  for (const { colours, keys, fields } of maps) for (const column of [colours, keys]) fillIn(column, fields.length);
  await Promise.all([...Object.values(track.charts).flat(), ...maps].map(inflate));
}

/**
 * Each missing entry is the one before it.
 * @param {unknown[]} column
 * @param {number} length
 */
function fillIn(column, length) {
  for (let i = 1; i < length; i++) column[i] ??= column[i - 1];
}

/** @param {Packed} part */
async function inflate(part) {
  const text = atob(part.packed.replaceAll("-", "+").replaceAll("_", "/"));
  const deflated = new Blob([Uint8Array.from(text, (letter) => letter.charCodeAt(0))]).stream();
  const bytes = new Uint8Array(
    // eslint-disable-next-line compat/compat, no-restricted-properties -- without these, tracks.mjs asks for no track
    await new Response(deflated.pipeThrough(new DecompressionStream("deflate"))).arrayBuffer(),
  );
  const levels = new Int16Array(bytes.length / 2);
  for (let i = 0, rise = 0, level = 0; i < levels.length; i++) {
    rise = (rise + bytes[i] + (bytes[levels.length + i] << 8) - 128) & 0xffff;
    levels[i] = level = (level + rise) & 0xffff;
  }
  part.levels = levels;
}
