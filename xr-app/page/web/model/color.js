// A colour is one number, with red in its lowest byte and opacity in its highest.

/** @type {(color: number) => number[]} */
export const channels = (color) => [0, 8, 16, 24].map((shift) => ((color >>> shift) & 255) / 255);

/** @type {(color: number) => string} */
export const cssColor = (color) => `rgb(${color & 255} ${(color >>> 8) & 255} ${(color >>> 16) & 255})`;

/** @type {(color: number, opacity: number) => number} */
export const withOpacity = (color, opacity) => ((color & 0xffffff) | (opacity << 24)) >>> 0;

/** @type {(from: number, to: number, share: number) => number} */
export function mixColors(from, to, share) {
  let mixed = 0;
  for (let shift = 0; shift < 32; shift += 8) {
    mixed |= Math.round(((from >>> shift) & 255) * (1 - share) + ((to >>> shift) & 255) * share) << shift;
  }
  return mixed >>> 0;
}
