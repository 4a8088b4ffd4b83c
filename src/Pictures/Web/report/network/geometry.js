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
