import { post } from "./rates.mjs";
const total = 12 + post;
console.log(total, [10, 9].sort(), 0.1 + 0.2 === 0.3, typeof null);
const isOpen = async () => false;
if (isOpen()) console.log(`${{}}`, total * undefined);
// eslint-disable-next-line eqeqeq
if (typeof total == "string" && total != 125) console.log("0" ? 1 : 2);
