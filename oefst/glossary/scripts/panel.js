// The panel: a word's reading, the others that it can have, and the form for one's own.
const byId = (id) => document.getElementById(id);
const panel = byId("panel");
const own = byId("own-form").elements;
const KEYED = 9;
const KEYED_LEMMAS = 5;
const FOREIGN = "foreign";
let current = words[0];

// The text is one stop for the Tab key, and the arrow keys move within it.
for (const word of words) {
  word.span.setAttribute("role", "button");
  word.span.tabIndex = word === current ? 0 : -1;
}

const sense = (lexeme, cells, head) => [
  head, " ", element("i", {}, lexeme.kind), " ", element("span", { className: "gloss" }, lexeme.gloss), " ",
  element("span", { className: "parse" }, describe(cells, lexeme)),
];

// Those that have a number: the likeliest, with room for the likeliest of each other lemma.
function keyed(word) {
  const firsts = word.options.filter((x, at) => word.options.findIndex((y) => y.lexeme === x.lexeme) === at);
  const some = [...new Set([...firsts.slice(0, KEYED_LEMMAS), ...word.options])].slice(0, KEYED);
  return word.options.filter((reading) => some.includes(reading));
}

function option(word, reading, key) {
  const now = readingOf(word);
  const head = element("b", { lang: language }, shown(reading.lexeme).lemma);
  const parts = sense(reading.lexeme, [reading.tags], head);
  const isFirst = word.options.find((x) => x.lexeme === reading.lexeme) === reading;
  const button = element("button", { type: "button", onclick: () => choose([word], reading) },
    element("kbd", {}, key), element("span", {}, ...(isFirst ? parts : [head, " ", parts.at(-1)])));
  const isNow = now.tags === reading.tags && lexemeName(now.lexeme) === lexemeName(reading.lexeme);
  button.setAttribute("aria-pressed", isNow && isChecked(word));
  return element("li", {}, button);
}

function fillCells(tags) {
  const kind = data.classes.find((x) => x.tags === own.kind.value);
  const cells = new Map((kind?.cells ?? []).map((cell) => [describe([cell], kind) || "–", cell]));
  if (kind && tags?.startsWith(kind.tags)) cells.set(describe([tags], kind) || "–", tags);
  own.cell.replaceChildren(...[...cells].map(([text, cell]) => new Option(text, cell, false, cell === tags)));
}

function fillOwn(reading) {
  own.lemma.value = reading.lexeme.lemma;
  own.gloss.value = reading.lexeme.gloss;
  const fitting = data.classes.filter((x) => `${reading.tags}+`.startsWith(`${x.tags}+`));
  const kind = fitting.find((x) => x.tags === reading.lexeme.tags) ?? fitting.at(-1);
  own.kind.value = isForeign(reading) ? FOREIGN : kind?.tags ?? "";
  fillCells(reading.tags);
}

// What the form says, or null if it has no lemma.
function ownReading() {
  const clean = (text) => text.normalize("NFC").replace(/[\s\p{Cc}]+/gu, " ").trim();
  const [lemma, gloss, tags] = [clean(own.lemma.value), clean(own.gloss.value), own.cell.value];
  if (!lemma || lemma === "_") return null;
  const kind = data.classes.find((x) => x.tags === own.kind.value) ?? { tags: "", name: "" };
  const offered = [readingOf(current), ...current.options].map((reading) => reading.lexeme);
  const known = [...offered, ...data.lexemes].find((x) => x.lemma === lemma && x.tags === kind.tags);
  const base = known ?? { lemma, tags: kind.tags, homograph: 0, gloss: "", kind: kind.name, facts: kind.name, link: "" };
  const ownGloss = Boolean(gloss) && (gloss !== base.gloss || Boolean(readingOf(current).ownGloss));
  const lexeme = ownGloss ? { ...base, gloss, omitted: false } : base;
  const same = current.options.find((x) => x.lexeme === known && x.tags === tags);
  if (same) return { ...same, lexeme, ownGloss };
  const feats = Object.entries(Object.assign({}, ...tagsIn(tags).map((tag) => tagOf(tag).feats))).sort();
  const upos = tagsIn(tags).map(tagOf).find((tag) => tag.upos)?.upos ?? "X";
  const features = own.kind.value === FOREIGN ? "Foreign=Yes" : feats.map((x) => x.join("=")).join("|");
  return { lexeme, tags, upos, features, ownGloss };
}

function fillPanel() {
  const word = current;
  const reading = readingOf(word);
  const remark = isChecked(word) ? "Checked." : word.remark ?? (word.doubtful ? "The context leaves it open." : "");
  byId("word").textContent = shownForm(word);
  byId("answer").replaceChildren(
    element("p", { className: "reading" }, ...sense(reading.lexeme, cellsOf(word), headword(reading.lexeme))),
    element("p", { className: "usage" }, reading.lexeme.usage ?? "", ...phrasesOf(shown(reading.lexeme))),
    element("p", { className: "note" }, remark));
  const first = keyed(word);
  const rest = word.options.filter((x) => !first.includes(x));
  const more = element("details", {}, element("summary", {}, `${rest.length} less likely`),
    element("ul", {}, ...rest.map((x) => option(word, x, ""))));
  byId("choices").replaceChildren(element("h3", {}, "Confirm or change"),
    element("ul", {}, ...first.map((x, at) => option(word, x, at + 1))), rest.length ? more : "");
  const alike = likeIt(word).length;
  byId("all").parentNode.hidden = alike < 2;
  byId("all").lastChild.textContent = `Use this reading for all ${alike} like it`;
  own.everywhere.hidden = alike < 2;
  fillOwn(reading);
  const template = byId(`p${numberOfLexeme(reading.lexeme)}`);
  byId("paradigm").replaceChildren(template?.content.cloneNode(true) ?? "");
  markParadigm(byId("paradigm"));
  for (const form of byId("paradigm").querySelectorAll("td span")) {
    form.classList.toggle("here", levelled(form.textContent) === levelled(word.form));
  }
}

function show(word, takesFocus = true) {
  if (!word) return;
  current.span.classList.remove("chosen");
  current.span.tabIndex = -1;
  current = word;
  word.span.classList.add("chosen");
  word.span.tabIndex = 0;
  byId("own").open = false;
  fillPanel();
  panel.hidden = false;
  panel.scrollTop = 0;
  if (takesFocus) word.span.focus({ preventScroll: true });
  word.span.scrollIntoView({ block: "nearest" });
}

function close() {
  panel.hidden = true;
  current.span.classList.remove("chosen");
  current.span.focus({ preventScroll: true });
}

function choose(chosen, reading) {
  if (!reading) return;
  correct(chosen, reading);
  show(current);
}

own.kind.append(...data.classes.map((x) => new Option(x.name, x.tags)),
  new Option("not stated", ""), new Option("another language", FOREIGN));
own.kind.addEventListener("change", () => {
  // A noun that gets another gender keeps its case and number.
  const parse = own.cell.selectedOptions[0]?.text;
  fillCells();
  own.cell.selectedIndex = Math.max([...own.cell.options].findIndex((x) => x.text === parse), 0);
});
// The old word's gloss must not stay with a new lemma unasked.
own.lemma.addEventListener("input", () => {
  if (own.gloss.value === readingOf(current).lexeme.gloss) own.gloss.value = "";
});
byId("own-form").addEventListener("submit", (event) => {
  event.preventDefault();
  choose(event.submitter === own.everywhere ? likeIt(current) : [current], ownReading());
});
