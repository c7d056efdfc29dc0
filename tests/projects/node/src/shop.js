const { execFileSync } = require("node:child_process");
const { Worker, isMainThread, parentPort } = require("node:worker_threads");

exports.hasId = (item, id) => item.id == id; // differs
exports.isFree = price => price == 0; // calls-user-code
exports.isEmpty = list => list.length == 0; // same, fixed
exports.isListed = list => list != "a,b"; // same
exports.isMissing = value => value == void 0; // nullish
exports.isText = value => typeof value == "string"; // not-run, fixed
exports.isOdd = number => number == 1; // not-run

exports.askChild = () => execFileSync(process.execPath, [__filename], { encoding: "utf8" });
exports.askWorker = () => new Promise(resolve => new Worker(__filename).once("message", resolve));
if (!isMainThread) parentPort.postMessage(parentPort.constructor.length != "0"); // differs
else if (require.main === module) console.log(process.argv.length == 2); // same, fixed
