import assert from "node:assert/strict";
import { test } from "node:test";
import { counted, duration, score, scoreFact, words } from "../../src/Pictures/Web/common/format.js";

test("durations round up into the next unit", () => {
  assert.deepEqual([0.0424, 0.9996, 59.96, 119.7, 3599.7].map(duration), ["42 ms", "1.0 s", "1 min 0 s", "2 min 0 s", "1 h 0 min"]);
});

test("scores keep their digits at any scale", () => {
  assert.deepEqual([0.41978961, 0, -0.5, 3.25e-12, 123456.789, null].map(score), [
    "0.419790",
    "0.000000",
    "-0.500000",
    "3.25e-12",
    "123456.789",
    "undefined",
  ]);
});

test("only the map equation is better when lower", () => {
  const lower = ["modularity", "cpm", "map", "partition-density"].filter((objective) => scoreFact(objective, 1).remark?.includes("lower"));
  assert.deepEqual(lower, ["map"]);
});

test("counts and identifiers read as English", () => {
  assert.deepEqual(
    [counted(1, "node"), counted(1200, "edge"), words("TimeLimit"), words("maxTrials")],
    ["1 node", "1,200 edges", "time limit", "max trials"],
  );
});
