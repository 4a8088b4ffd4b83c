import assert from "node:assert/strict";
import { test } from "node:test";
import * as library from "d3";
import { placeCommunities } from "../../src/Host/Web/report/network/community-layout.js";

Object.assign(globalThis, { d3: library });

/** @param {number} count */
function ring(count) {
  return library.range(count).map((source) => ({ source, target: (source + 1) % count, weight: 1 / (1 + (source % 7)) }));
}

const falling = library.range(1, 121).map((rank) => Math.ceil(3000 / rank ** 1.5));

/** @type {[string, number[], Tie[]][]} */
const cases = [
  ["one community", [10], []],
  ["no ties", falling, []],
  ["tied and untied communities", falling, ring(40)],
  ["a crowd", library.range(320).map((rank) => 400 - rank), ring(320)],
  ["a giant among small ones", [50000, 3, 3, 2, 2], library.range(1, 5).map((target) => ({ source: 0, target, weight: 1e-9 }))],
  ["communities that are no node's home", [0, 9, 0, 4, 4], ring(5)],
];

for (const [name, counts, ties] of cases) {
  test(`discs do not overlap, and areas follow sizes: ${name}`, () => {
    const discs = placeCommunities(counts, ties, 0.38).filter((disc) => counts[disc.community] > 0);
    for (const [a, b] of library.cross(discs, discs)) {
      assert.ok(Number.isFinite(a.x + a.y));
      assert.ok(a === b || Math.hypot(a.x - b.x, a.y - b.y) >= a.r + b.r, `${a.community} overlaps ${b.community}`);
      assert.ok(Math.abs((a.r / b.r) ** 2 / (counts[a.community] / counts[b.community]) - 1) < 1e-9);
    }
  });
}

test("tied communities end up nearer each other than others", () => {
  const discs = placeCommunities(Array(24).fill(30), ring(24), 0.38);
  /** @param {number} step */
  const meanDistance = (step) =>
    library.mean(discs, (a, index) => Math.hypot(a.x - discs[(index + step) % 24].x, a.y - discs[(index + step) % 24].y)) ?? 0;
  assert.ok(meanDistance(1) < 0.6 * meanDistance(12));
});
