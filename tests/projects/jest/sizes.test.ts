import { isBetween, isSame, lengthOf } from "./src/sizes";

test("sizes", () => {
  expect([lengthOf().length, isSame(1, "1"), isBetween(1, 2, 3)]).toEqual([0, true, true]);
});
