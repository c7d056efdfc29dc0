import { transform } from "sucrase";

console.log(transform(LARGE_SOURCE.repeat(2), { transforms: ["typescript", "imports"] }).code.length);
