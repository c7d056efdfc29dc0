import { expect, test } from "vitest";
import { Badge } from "./src/badge.jsx";

test("a badge", () => {
  expect(Badge({ count: "", kind: "new" })).toEqual({ tag: "b", hidden: true, loud: true, children: ["a == b"] });
});
