import { minify_sync } from "terser";

console.log(minify_sync(LARGE_SOURCE).code.length);
