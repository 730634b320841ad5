// The toolbar, the handout's menu and the keys.
const search = byId("search");
const menu = byId("settings").elements;
const say = (message) => { byId("status").textContent = message; };
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const withDoubt = (kind) => words.filter((word) => word.now.doubt === kind);
let doubtInHand = "Lemma";

// The first of some words after the selected one, or the last before it
function beyond(some, step) {
  const from = panel.hidden && !selected ? -1 : selected;
  return step > 0 ? some.find((word) => word.at > from) : some.findLast((word) => word.at < from);
}

// Goes through the doubtful words first, and then through the doubtful parses.
function nextDoubt(step) {
  const [inHand, others] = [withDoubt(doubtInHand), withDoubt(doubtInHand === "Lemma" ? "Parse" : "Lemma")];
  const end = step > 0 ? 0 : -1;
  const word = beyond(inHand, step) ?? others.at(end) ?? inHand.at(end);
  if (!word) return say("No doubtful word is left.");
  doubtInHand = word.now.doubt;
  select(word.at);
}

const fileName = () => settings.title.replace(/[\\/:*?"<>|]/g, "-");

function save() {
  document.activeElement.matches("input") && document.activeElement.blur();
  download(new Blob([asConllu()], { type: "text/plain;charset=utf-8" }), `${fileName()}.conllu`);
  isKept = true;
}

async function handOut({ dataset: { format }, textContent: label }) {
  byId("menu").open = false;
  say(`Making the handout: ${label}…`);
  try {
    const response = await ask("handout", { format, conllu: asConllu() });
    download(await response.blob(), decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]));
    say("");
  } catch (error) {
    say(error.message);
  }
}

const hasMarks = () => settings.dots || settings.mark_text;
const showChanged = (word) => word && select(word.at);
const ifOpen = (action) => () => panel.hidden || action();

const CLICKS = {
  save, all: useHeadwordForAll, "all-parsed": useParseForAll, next: () => nextDoubt(1), undo: () => showChanged(undo()),
  print: () => print(), marks: () => correct({ settings: { dots: !hasMarks(), mark_text: !hasMarks() } }),
};
const KEYS = {
  n: () => nextDoubt(1), p: () => nextDoubt(-1), g: editGloss, e: typeOwn, s: save, u: CLICKS.undo,
  a: ifOpen(useHeadwordForAll), A: ifOpen(useParseForAll), r: () => showChanged(redo()), "/": () => search.focus(),
};
for (let key = 1; key <= KEYED; key++) {
  KEYS[key] = ifOpen(() => keyed(current())[key - 1] && choose({ choice: keyed(current())[key - 1] }));
}
const CONTROL_KEYS = { z: KEYS.u, Z: KEYS.r, y: KEYS.r, s: save };

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (!target.closest("#menu")) byId("menu").open = false;
  if (button?.dataset.format) handOut(button);
  else if (words.length) CLICKS[button?.id]?.();
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") byId("menu").open = false;
  const hasControl = event.ctrlKey || event.metaKey;
  // Caps Lock must not turn `a` into the key that overwrites parses.
  const action = hasControl ? CONTROL_KEYS[event.key] : KEYS[event.shiftKey ? event.key : event.key.toLowerCase()];
  const isTyping = event.target.matches("input, select") && !(hasControl && action === save);
  if (!action || isTyping || !words.length || event.altKey) return;
  event.preventDefault();
  action();
});

search.addEventListener("input", () => {
  seek(search.value);
  say(search.value.trim() ? `${found.length} found${found.length ? "; Enter goes to the next" : ""}.` : "");
});
search.addEventListener("keydown", ({ key, shiftKey }) => {
  if (key === "Enter") select((beyond(found, shiftKey ? -1 : 1) ?? found.at(shiftKey ? -1 : 0))?.at, false);
});

byId("settings").addEventListener("change", ({ target }) => {
  const count = Math.min(Math.max(Math.round(target.value) || 0, 0), Number(target.max));
  const value = { checkbox: target.checked, number: count }[target.type] ?? (cleaned(target.value) || settings.title);
  correct({ settings: { [target.name]: value } });
});

function fillTools() {
  const [lemmas, parses] = [withDoubt("Lemma").length, withDoubt("Parse").length];
  byId("next").replaceChildren("Next", element("span", { className: "wide" }, ` doubt (${counted(lemmas, "word")}, ${counted(parses, "parse")})`),
    element("span", { className: "narrow" }, ` (${lemmas + parses})`));
  byId("undo").disabled = !log.length;
  byId("marks")?.setAttribute("aria-pressed", hasMarks());
  for (const field of menu) if (field.name) field[field.type === "checkbox" ? "checked" : "value"] = settings[field.name];
}

document.addEventListener("corrected", () => {
  index(drawHandout());
  fillTools();
  if (search.value) seek(search.value);
  say(isKept ? "" : "This browser cannot keep your corrections. Save before you close the page.");
  if (!panel.hidden) fillPanel();
});

addEventListener("storage", ({ key }) => key === drafts.name("log", data.key) && restore());
addEventListener("beforeunload", (event) => {
  document.activeElement?.blur();
  if (!isKept) event.preventDefault();
});
restore();
// The panel is filled once while it is hidden, so that the first key is as quick as the others.
if (words.length) fillPanel();
if (log.length) say("Your earlier corrections are back.");
