const assert = require("node:assert");
const { isOn, isNamed } = require("../src/flags");

it("reads flags", () => assert(isOn(1) && isOn(true) && isNamed({ name: "a" }, "a")));
