import assert from "node:assert/strict";
import { test } from "node:test";
import { counted } from "#common/format.js";
import { duration, score, words } from "#dashboard/format.js";

test("live durations read as the command's do", () => {
  assert.deepEqual([0.0424, 12.34, 119.7, 3725].map(duration), ["0.04 s", "12.3 s", "1 min 59 s", "1 h 2 min"]);
});

test("live scores read as the command's do, at any scale", () => {
  const scores = [0.41978961, 0, -0.5, 3.25e-12, 123456.789, null];
  assert.deepEqual(scores.map(score), ["0.419790", "0.000000", "-0.500000", "3.25E-12", "123456.789000", "undefined"]);
});

test("counts and identifiers read as English", () => {
  assert.deepEqual(
    [counted(1, "node"), counted(1200, "edge"), words("TimeLimit"), words("maxTrials")],
    ["1 node", "1,200 edges", "time limit", "max trials"],
  );
});
