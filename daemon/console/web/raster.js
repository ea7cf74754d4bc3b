// Reads 8-bit grey and sRGB PWG raster (PWG 5102.4), and draws it on canvases.

const syncBytes = 4;
const headerBytes = 1796;
const offsets = { width: 372, height: 376, bitsPerPixel: 388 };

/**
 * Goes through a side's rows, and writes them to `pixels` as RGBA if that is given.
 * @param {RasterSide} side
 * @param {Uint8ClampedArray | null} pixels
 * @returns {number} How many bytes they take, or -1 if they break off.
 */
function walkRows({ width, height, channels, rows }, pixels) {
  const step = channels === 3 ? 1 : 0;
  let at = 0;
  for (let y = 0; y < height;) {
    const times = Math.min(rows[at++] + 1, height - y);
    for (let x = 0; x < width;) {
      if (at >= rows.length) return -1;
      const code = rows[at++];
      // 128 leaves the rest of the row white.
      if (code === 128) break;
      const literal = code > 128;
      const run = literal ? 257 - code : code + 1;
      for (let index = 0; pixels && index < run; ++index) {
        const from = literal ? at + index * channels : at;
        const to = 4 * (y * width + x + index);
        pixels[to] = rows[from];
        pixels[to + 1] = rows[from + step];
        pixels[to + 2] = rows[from + 2 * step];
      }
      at += channels * (literal ? run : 1);
      x += run;
    }
    for (let again = 1; pixels && again < times; ++again) {
      pixels.copyWithin(4 * width * (y + again), 4 * width * y, 4 * width * (y + 1));
    }
    y += times;
  }
  return at <= rows.length ? at : -1;
}

/**
 * The whole sides in a stream. A preview that met a limit may end in the middle of one.
 * @param {Uint8Array} stream
 */
export function readSides(stream) {
  const numbers = new DataView(stream.buffer, stream.byteOffset);
  /** @type {RasterSide[]} */
  const sides = [];
  for (let at = syncBytes; at + headerBytes < stream.length;) {
    const side = {
      width: numbers.getUint32(at + offsets.width),
      height: numbers.getUint32(at + offsets.height),
      channels: numbers.getUint32(at + offsets.bitsPerPixel) / 8,
      rows: stream.subarray(at + headerBytes),
    };
    const length = walkRows(side, null);
    if (length < 0) break;
    sides.push(side);
    at += headerBytes + length;
  }
  return sides;
}

/**
 * @param {number} width
 * @param {number} height
 */
function makeCanvas(width, height) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/**
 * @param {RasterSide} side
 * @param {number} turns Quarter turns clockwise.
 * @param {number} longest The most pixels that the whole side's longer edge gets.
 * @param {number | null} half 0 for the left or upper half alone, and 1 for the other.
 */
export function drawSide(side, turns, longest, half = null) {
  const source = makeCanvas(side.width, side.height);
  const image = source.createImageData(side.width, side.height);
  walkRows(side, image.data.fill(255));
  source.putImageData(image, 0, 0);

  const scale = Math.min(1, longest / Math.max(side.width, side.height));
  const [across, down] = [side.width * scale, side.height * scale];
  const [width, height] = turns % 2 ? [down, across] : [across, down];
  const cut = half === null ? [1, 1] : width > height ? [2, 1] : [1, 2];
  const target = makeCanvas(Math.round(width / cut[0]), Math.round(height / cut[1]));
  target.imageSmoothingQuality = "high";
  target.translate(half && cut[0] === 2 ? 0 : width / 2, half && cut[1] === 2 ? 0 : height / 2);
  target.rotate((turns * Math.PI) / 2);
  target.drawImage(source.canvas, -across / 2, -down / 2, across, down);
  return target.canvas;
}
