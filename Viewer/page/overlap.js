/** Where at least k shapes overlap, as a picture. */

/**
 * @param {Path2D[]} shapes In CSS pixels.
 * @param {number} k
 * @param {HTMLCanvasElement} like Gives the size.
 * @param {string} fill
 * @returns {OffscreenCanvas} Transparent elsewhere.
 */
export function coveredBy(shapes, k, like, fill) {
  const picture = new OffscreenCanvas(like.width || 1, like.height || 1);
  const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (picture.getContext('2d'));

  // Each shape adds to the opacity, which thus counts them.
  const opacityOfOne = Math.floor(255 / k);
  pen.globalCompositeOperation = 'lighter';
  pen.fillStyle = `rgb(0 0 0 / ${opacityOfOne / 255})`;
  pen.scale(devicePixelRatio, devicePixelRatio);
  for (const shape of shapes) pen.fill(shape);
  pen.resetTransform();
  if (k > 1) {
    const image = pen.getImageData(0, 0, picture.width, picture.height);
    for (let at = 3; at < image.data.length; at += 4) image.data[at] = (image.data[at] ?? 0) > (k - 0.5) * opacityOfOne ? 255 : 0;
    pen.putImageData(image, 0, 0);
  }

  pen.globalCompositeOperation = 'source-in';
  pen.fillStyle = fill;
  pen.fillRect(0, 0, picture.width, picture.height);
  return picture;
}
