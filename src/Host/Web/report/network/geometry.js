/**
 * @param {Circle[]} circles
 * @returns {Box}
 */
export function boxAround(circles) {
  return {
    left: d3.min(circles, ({ x, r }) => x - r) ?? 0,
    top: d3.min(circles, ({ y, r }) => y - r) ?? 0,
    right: d3.max(circles, ({ x, r }) => x + r) ?? 0,
    bottom: d3.max(circles, ({ y, r }) => y + r) ?? 0,
  };
}

/**
 * The circle whose rim is nearest to the point, if it is within reach.
 * @template {Circle} Shape
 * @param {Shape[]} circles
 * @param {Point} point
 * @param {number} reach
 * @returns {Shape | undefined}
 */
export function nearest(circles, point, reach) {
  /** @param {Shape} circle */
  const gap = (circle) => Math.hypot(circle.x - point.x, circle.y - point.y) - circle.r;
  const found = d3.least(circles, gap);
  return found && gap(found) <= reach ? found : undefined;
}

/**
 * The place of one of `count` points spread evenly over a circle, the first in the middle.
 * @param {Circle} circle
 * @param {number} index
 * @param {number} count
 * @returns {Point}
 */
export function sunflower(circle, index, count) {
  const distance = circle.r * Math.sqrt(index / count);
  const angle = index * Math.PI * (3 - Math.sqrt(5));
  return { x: circle.x + distance * Math.cos(angle), y: circle.y + distance * Math.sin(angle) };
}

/**
 * Turns points about their centre so that their longest extent is horizontal, as a page is.
 * @param {Point[]} points
 */
export function layFlat(points) {
  const x = d3.mean(points, (point) => point.x) ?? 0;
  const y = d3.mean(points, (point) => point.y) ?? 0;
  const covariance = d3.sum(points, (point) => (point.x - x) * (point.y - y));
  const excess = d3.sum(points, (point) => (point.x - x) ** 2 - (point.y - y) ** 2);
  const angle = Math.atan2(2 * covariance, excess) / 2;
  for (const point of points) {
    const [dx, dy] = [point.x - x, point.y - y];
    point.x = dx * Math.cos(angle) + dy * Math.sin(angle);
    point.y = dy * Math.cos(angle) - dx * Math.sin(angle);
  }
}
