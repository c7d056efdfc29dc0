// Joins the controls, the link in the address bar, the editor and the engine.

import "../../src/report/templates/behaviour.js";
import { Answers } from "./answers.js";
import { Editor } from "./editor.js";
import { ask } from "./engine.js";
import puzzles from "./puzzles.json";

const TYPING_PAUSE_MILLISECONDS = 120;
const DEFAULTS = { code: Object.values(puzzles)[0], view: "explain", values: "", op: "==", spec: "es5.1", hide: "" };

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const form = /** @type {HTMLFormElement} */ (byId("settings"));
const menu = /** @type {HTMLSelectElement} */ (byId("puzzles"));
const editor = new Editor(byId("editor"), { onEdit: runSoon, onChoose: byte => showCause(answers.chooseSurpriseAt(byte)) });
const answers = new Answers(byId("answers"), editor);
let timer = 0;
let editCount = 0;

/** @param {string} cause */
function showCause(cause) {
  byId("cause").textContent = cause.replaceAll("`", "");
}

function settings() {
  const { view, values, op, spec, hide } = form;
  return { code: editor.code, view: view.value, values: values.value, op: op.value, spec: spec.value, hide: hide.checked ? "1" : "" };
}

function readLink() {
  const given = { ...DEFAULTS, ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))) };
  form.reset();
  for (const name of /** @type {const} */ (["view", "values", "op", "spec"])) {
    form[name].value = given[name];
    form[name].value ||= DEFAULTS[name];
  }
  form.hide.checked = given.hide !== "";
  editor.code = given.code;
  run();
}

function writeLink() {
  const changed = Object.entries(settings()).filter(([name, value]) => value !== Reflect.get(DEFAULTS, name));
  history.replaceState(null, "", `#${new URLSearchParams(changed)}`);
}

function runSoon() {
  editCount++;
  byId("answers").ariaBusy = "true";
  clearTimeout(timer);
  timer = window.setTimeout(run, TYPING_PAUSE_MILLISECONDS);
}

async function run() {
  const [start, edit] = [performance.now(), ++editCount];
  const { code, view, values, op, spec, hide } = settings();
  clearTimeout(timer);
  writeLink();
  document.body.dataset.view = view;
  menu.value = code;
  menu.value ||= "";
  byId("answers").ariaBusy = "true";
  const parts = await ask(view === "grid" ? { view, values, operator: op } : { view: "explain", code }, spec === "es2026");
  if (!parts || edit !== editCount) return;
  answers.show(view === "grid" || code.trim() ? parts : [], hide !== "");
  showCause("");
  byId("answers").ariaBusy = "false";
  const count = parts.filter(part => part.cause).length;
  const ending = parts.some(part => part.kind === "error") ? "It ended in an error." : "Done.";
  byId("status").textContent = hide ? "The answers are hidden." : `${ending} Surprises: ${count}.`;
  performance.measure("answer", { start });
}

async function copyLink() {
  writeLink();
  const button = byId("copy");
  const copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  button.textContent = copied ? "Copied" : "Copy the address above";
  setTimeout(() => (button.textContent = "Copy link"), 2000);
}

menu.append(...Object.entries(puzzles).map(([name, code]) => new Option(name, code)));
menu.addEventListener("change", () => {
  form.view.value = "explain";
  editor.code = menu.value || editor.code;
  run();
});
form.addEventListener("input", ({ target }) => {
  if (target === form.values) runSoon();
  else if (target instanceof Element && target.hasAttribute("name")) run();
});
form.addEventListener("submit", event => event.preventDefault());
byId("copy").addEventListener("click", copyLink);
addEventListener("hashchange", readLink);
readLink();
