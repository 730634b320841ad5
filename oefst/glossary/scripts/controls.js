// The toolbar and the keys.
const search = byId("search");
let found = [];

const say = (text) => { byId("status").textContent = text; };

// The next of some words after the current one, or before it, going round at the end of the text.
function following(some, step) {
  const isStart = panel.hidden && current === words[0];
  const onward = step > 0 ? some : [...some].reverse();
  return onward.find((word) => (word.place - current.place) * step > 0 || (isStart && step > 0)) ?? onward[0];
}

function nextDoubtful(step) {
  const word = following(words.filter(isDoubtful), step);
  if (word) show(word);
  else say("No doubtful word is left.");
}

function save() {
  const href = URL.createObjectURL(new Blob([asConllu()], { type: "text/plain;charset=utf-8" }));
  element("a", { href, download: `${data.title.replace(/[\\/:*?"<>|]/g, "-")}.conllu` }).click();
  isKept = true;
}

function typeOwn() {
  show(current);
  byId("own").open = true;
  own.lemma.focus();
  own.lemma.select();
}

function showMarks(isOn) {
  marksSwitch.setAttribute("aria-pressed", isOn);
  document.dispatchEvent(new CustomEvent("corrected", { detail: words.map((word) => readingOf(word).lexeme) }));
}

const useForAll = () => choose(likeIt(current), readingOf(current));
const beside = (step) => show(words[words.indexOf(current) + step] ?? current);

const CLICKS = {
  close, save, all: useForAll, next: () => nextDoubtful(1), undo: () => show(undo()), print: () => print(),
  marks: () => showMarks(!hasMarks()),
};
const KEYS = {
  n: () => nextDoubtful(1), p: () => nextDoubtful(-1), e: typeOwn, s: save,
  a: () => panel.hidden || useForAll(), u: () => show(undo()), r: () => show(redo()), "/": () => search.focus(),
};
const CONTROL_KEYS = { z: KEYS.u, Z: KEYS.r, y: KEYS.r, s: save };
const WORD_KEYS = { ArrowRight: () => beside(1), ArrowLeft: () => beside(-1), Enter: () => beside(0), " ": () => beside(0) };

document.addEventListener("click", (event) => {
  const place = event.target.closest(".w")?.id ?? event.target.closest('a[href^="#w"]')?.hash.slice(1);
  if (place) {
    event.preventDefault();
    show(wordAt.get(Number(place.slice(1))));
  } else if (words.length) CLICKS[event.target.closest("button")?.id]?.();
});

document.addEventListener("keydown", (event) => {
  if (!words.length || event.altKey) return;
  const isTyping = event.target.matches("input, select");
  if (event.key === "Escape") return isTyping ? show(current) : close();
  let action = event.ctrlKey || event.metaKey ? CONTROL_KEYS[event.key] : KEYS[event.key];
  if (!event.ctrlKey && !event.metaKey) {
    if (event.target.matches(".w")) action ??= WORD_KEYS[event.key];
    if (/^[1-9]$/.test(event.key) && !panel.hidden) action = () => choose([current], keyed(current)[event.key - 1]);
  }
  if (!action || isTyping) return;
  event.preventDefault();
  action();
});

search.addEventListener("input", () => {
  found = seek(search.value);
  say(search.value.trim() ? `${found.length} found${found.length ? "; Enter goes to the next" : ""}.` : "");
});
search.addEventListener("keydown", ({ key, shiftKey }) => {
  if (key === "Enter") show(following(found, shiftKey ? -1 : 1), false);
});

byId("handouts")?.addEventListener("submit", ({ target }) => {
  target.elements.conllu.value = asConllu();
  target.elements.title.value = data.title;
  target.elements.omit.value = data.omitCommon;
  target.elements.marks.value = hasMarks() ? "yes" : "";
  target.closest("details").open = false;
});

document.addEventListener("corrected", ({ detail }) => {
  markText();
  rewrite(detail);
  if (search.value) found = seek(search.value);
  const left = words.filter(isDoubtful).length;
  byId("next").replaceChildren("Next", element("span", { className: "wide" }, " doubtful"), ` (${left})`);
  byId("undo").disabled = !log.length;
  say(isKept ? "" : "This browser cannot keep your corrections. Save before you close the page.");
  if (!panel.hidden) fillPanel();
});

addEventListener("storage", ({ key }) => key === drafts.name("log", data.key) && restore());
addEventListener("beforeunload", (event) => isKept || event.preventDefault());
restore();
if (hasMarks()) showMarks(true);
if (log.length) say("Your earlier corrections are back.");
