import { transform } from "@babel/standalone";

console.log(transform(SOURCE, { presets: ["env"] }).code.length);
