import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { vendored } from "./vendor.js";

test("the vendored files are those of the locked packages", () => {
  for (const { original, copy } of vendored) {
    assert.ok(readFileSync(copy).equals(readFileSync(original)), `${copy} differs: run 'npm run vendor'.`);
  }
});

test("no vendored file can end the element that it is inlined in", () => {
  for (const { copy } of vendored) assert.doesNotMatch(readFileSync(copy, "utf8"), /<\/script|<\/style|<!--/i);
});
