import ts from "typescript";

console.log(ts.transpileModule(LARGE_SOURCE, { compilerOptions: { target: "es5" } }).outputText.length);
