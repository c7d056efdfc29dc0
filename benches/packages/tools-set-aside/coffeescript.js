import { compile } from "coffeescript/lib/coffeescript-browser-compiler-modern/coffeescript.js";

const shape = n => `class Shape${n} extends Base\n  constructor: (@size = ${n}) -> super()\n  areas: (list) -> (x * @size for x in list when x > 1)\n  name: -> "shape #{@size}" if @size?\n`;
console.log(compile(Array.from({ length: 200 }, (_, n) => shape(n)).join("")).length);
