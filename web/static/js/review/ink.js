// Moves a click onto the ink of the page's picture.

let picture = null; // {context, scale}: pixels for each unit of the page

export async function loadInk(address, width) {
  const image = Object.assign(new Image(), { src: address });
  const mine = (picture = {});
  try {
    await image.decode();
  } catch {
    return; // a page that could not be opened has no picture
  }
  const context = new OffscreenCanvas(image.width, image.height).getContext("2d", { willReadFrequently: true });
  context.drawImage(image, 0, 0);
  Object.assign(mine, { context, scale: image.width / width });
}

/** Less contrast than this, of 255, is no ink. */
const FAINT = 25;

/**
 * The middle of the heaviest line within `reach` of a place, looking along x (`axis` 0) or y (1).
 * Ink is summed over a few pixels, so that a curve outweighs a thin grid line beside it.
 */
export function snapped(place, axis, reach) {
  if (!picture?.context) return place;
  const { context, scale } = picture;
  const [half, beside] = [Math.max(Math.ceil(reach * scale), 3), 2];
  const middle = place.map((each) => Math.floor(each * scale));
  const [wide, high] = axis ? [beside, half] : [half, beside];
  const { data, width } = context.getImageData(middle[0] - wide, middle[1] - high, 2 * wide + 1, 2 * high + 1);
  const dark = new Array(2 * half + 1).fill(0);
  for (let pixel = 0; pixel < data.length / 4; pixel++) {
    const [red, green, blue, opacity] = data.subarray(4 * pixel);
    dark[axis ? Math.floor(pixel / width) : pixel % width] +=
      opacity && (255 - Math.min(red, green, blue)) / (2 * beside + 1);
  }
  const paper = Math.min(...dark);
  const ink = dark.map((each) => each - paper);
  const weight = (at) =>
    ink.slice(Math.max(at - 2, 0), at + 3).reduce((a, b) => a + b) * (1 - Math.abs(at - half) / (2 * half));
  const best = ink
    .map((_, at) => at)
    .filter((at) => ink[at] > FAINT)
    .sort((a, b) => weight(b) - weight(a))[0];
  if (best === undefined) return place;
  let [from, to] = [best, best];
  while (ink[from - 1] > ink[best] / 2) from--;
  while (ink[to + 1] > ink[best] / 2) to++;
  if (to - from >= half && (!from || to === 2 * half)) return place; // a line that runs the other way, as at a corner
  return place.with(axis, (middle[axis] - half + (from + to + 1) / 2) / scale);
}
