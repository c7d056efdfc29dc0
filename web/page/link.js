// The address holds the code and the settings, after its `#`.

import puzzles from "./puzzles.json";

export const DEFAULTS = { code: Object.values(puzzles)[0], view: "explain", values: "", op: "==", spec: "es5.1", hide: "" };
/** @typedef {typeof DEFAULTS} Settings */

/** @param {Partial<Settings> & { line?: string }} settings */
export const linkTo = settings => `#${new URLSearchParams(Object.entries(settings).filter(([name, value]) => value !== Reflect.get(DEFAULTS, name)))}`;

/**
 * A browser may refuse storage, and the page works without it.
 * @param {(storage: Storage) => string | null | void} use
 */
function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}

/**
 * A browser limits how often the address may change, so what has only just been typed waits here in case of a reload.
 * @param {Settings} settings
 */
export const keepDraft = settings => withStorage(storage => storage.setItem("draft", `${location.hash} ${linkTo(settings)}`));

/** @returns {Settings & { line?: string }} */
export function readLink() {
  const [over, draft] = (withStorage(storage => storage.getItem("draft")) || "-").split(" ");
  return { ...DEFAULTS, ...Object.fromEntries(new URLSearchParams((over === location.hash ? draft : location.hash).slice(1))) };
}

/**
 * @param {Settings} settings
 * @param {"replaceState" | "pushState"} how
 */
export function writeLink(settings, how = "replaceState") {
  history[how](null, "", linkTo(settings));
  withStorage(storage => storage.removeItem("draft"));
}
