import assert from "node:assert/strict";
import test from "node:test";
import { isAnswer } from "./src/later.mjs";
import shop from "./src/shop.js";

test("the shop", async () => {
  assert(shop.hasId({ id: 7 }, "7") && shop.isEmpty([]) && shop.isListed(["a"]) && shop.isMissing(null));
  assert(!shop.isFree({ valueOf: () => 5 }));
  assert(await isAnswer(Promise.resolve(42)));
  assert.equal(shop.askChild(), "true\n");
  assert.equal(await shop.askWorker(), false);
});
