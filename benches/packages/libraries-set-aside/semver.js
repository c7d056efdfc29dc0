import semver from "semver";

const versions = Array.from({ length: 300 }, (_, n) => `${n % 7}.${n % 11}.${n % 5}${n % 9 === 0 ? "-beta.1" : ""}`);
let size = 0;
for (let round = 0; round < 30; round++) {
  size += semver.sort([...versions]).length + semver.maxSatisfying(versions, `^${round % 6}.1.0 || ~6.${round}`).length + semver.inc(versions[round], "minor").length;
}
console.log(size);
