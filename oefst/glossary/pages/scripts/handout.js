// Keeping the glosses, the notes and the glossary in step with the corrections.
//
// Every parse, gloss and class comes from Python. This only groups and orders them, as entries.py
// and handout.py do, and a test holds the two to the same result.
const marks = new Map(data.marks);
const { code: language, order: letters, same } = data.alphabet;

function remembered(work) {
  const results = new Map();
  return (text) => results.get(text) ?? results.set(text, work(text)).get(text);
}

// Small letters of their usual shapes, with no marks
const levelled = remembered((text) =>
  [...text.toLowerCase().normalize("NFD")].map((x) => same[x] ?? x).join("").replace(/\p{M}/gu, ""));

// A string that sorts as the text does in the language's alphabet
const sortKey = remembered((text) => [...levelled(text).replace(/[^\p{L}\p{N}]/gu, "")].map((x) =>
  String.fromCodePoint(letters.includes(x) ? letters.indexOf(x) : Math.min(letters.length + x.codePointAt(0), 0x10ffff))).join(""));

function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    groups.get(key)?.push(item) ?? groups.set(key, [item]);
  }
  return groups;
}

const withoutDots = (text) => text.normalize("NFD").replaceAll("\u0307", "").normalize("NFC");
const shown = (lexeme) => (settings.dots ? { ...lexeme, ...lexeme.dotted } : lexeme);
const sensesOf = (gloss) => gloss.split(";").map((sense) => sense.trim()).filter(Boolean);
const isAmongCommonest = ({ rank }, count) => Boolean(rank) && rank <= count;
const isMarked = (word) => Boolean(word.now.doubt) && !settings.hide_doubts;
const entryGloss = (lexeme) => settings.edits.get(lexeme.name)?.gloss || lexeme.gloss;

function printed({ form, now }) {
  const marked = settings.mark_text && marks.get(form)?.[now.reading.number];
  if (!marked) return form;
  return settings.dots || withoutDots(form) !== form.normalize("NFC") ? marked : withoutDots(marked);
}

function formOf(word) {
  const [text, initial] = [word.text || word.part, lexemeOf(word).lemma[0]];
  return initial === initial.toLowerCase() ? text.toLowerCase() : text;
}

function isLeftOut(own) {
  const edit = settings.edits.get(lexemeOf(own[0]).name);
  const isGlossed = edit?.gloss || own.some((word) => word.now.sense);
  return edit?.left_out ?? (!isGlossed && isAmongCommonest(lexemeOf(own[0]), settings.omit_common));
}

// A run is a style, a text and perhaps a link.
const plain = (text) => ["plain", text];
const spaced = (...runs) => runs.filter(([, text]) => text).flatMap((run, at) => (at ? [plain(" "), run] : [run]));
const DOUBT = ["doubt", data.doubtMark];

function useRuns(own, gloss) {
  const { parse, sense } = own[0].now;
  const runs = spaced(["form", formOf(own[0])], ["grammar", parse], ["gloss", sense === gloss ? "" : sense]);
  const lines = [...grouped(own, (word) => word.ref)];
  const cited = lines.slice(0, data.mostLines).map(([ref, some]) => [["line", ref, `#w${some[0].place}`], some]);
  if (lines.length > data.mostLines) cited.push([["line", "…"], lines.slice(data.mostLines).flatMap(([, some]) => some)]);
  for (const [at, [run, some]] of cited.entries()) runs.push(plain(at ? ", " : " "), run, ...(some.some(isMarked) ? [DOUBT] : []));
  return runs;
}

function entryOf(own) {
  const lexeme = lexemeOf(own[0]);
  const { lemma, facts, phrases } = shown(lexeme);
  const sense = own.every((word) => word.now.sense === own[0].now.sense) && own[0].now.sense;
  const gloss = settings.edits.get(lexeme.name)?.gloss || sense || lexeme.gloss;
  const notes = own.map(({ now: { isChecked, reading: { source } } }) =>
    !isChecked && (data.formationNotes[source] ?? (!settings.hide_doubts && data.doubtNotes[source])));
  const grammar = [facts, notes.every(Boolean) && notes[0]].filter(Boolean).join(", ");
  const runs = spaced(["headword", lemma, lexeme.link], ["grammar", grammar], ["gloss", gloss], plain(phrases));
  const uses = [...grouped(own, (x) => `${formOf(x)}\t${x.now.parse}\t${x.now.sense === gloss ? "" : x.now.sense}`).values()];
  uses.sort((one, other) => compare(one[0].now.order, other[0].now.order));
  for (const [at, use] of uses.entries()) runs.push(plain(at ? "; " : ": "), ...useRuns(use, gloss));
  const start = (text) => sortKey(text).slice(0, data.nearLetters);
  const farForms = uses.map((use) => formOf(use[0])).filter((form) => start(form) !== start(lemma));
  return { name: lexeme.name, key: sortKey(lemma), brief: lexeme.brief, lemma, runs, farForms: farForms.map((form) => ({ form, lemma })) };
}

// The item for a form and its headwords, which tabs part
const crossReference = remembered((name) => {
  const [form, ...lemmas] = name.split("\t");
  const runs = [...new Set(lemmas)].flatMap((lemma, at) => [plain(at ? ", " : " "), ["headword", lemma]]);
  return { name, key: sortKey(form), runs: [["form", form], plain(", "), ["grammar", "see"], ...runs] };
});

function crossReferences(sorted) {
  const pairs = sorted.flatMap((entry) => entry.farForms);
  const targets = grouped(pairs, (pair) => pair.form);
  return [...targets.keys()].sort().map((form) => crossReference([form, ...targets.get(form).map((x) => x.lemma)].join("\t")));
}

function lineGloss(word) {
  const { sense, doubt, reading } = word.now;
  const entry = !isForeign(reading) && entries.get(reading.lexeme.name);
  const edited = sense || sensesOf(settings.edits.get(reading.lexeme.name)?.gloss ?? "")[0];
  const [form, gloss] = [formOf(word), edited || (!isAmongCommonest(reading.lexeme, settings.known) && entry?.brief)];
  if (!entry || !gloss) return null;
  const lemma = ["grammar", sortKey(form) === entry.key ? "" : `(${entry.lemma})`];
  return [...spaced(["headword", form], lemma, plain(gloss)), ...(doubt === "Lemma" && isMarked(word) ? [DOUBT] : [])];
}

function nodeOf([style, text, link]) {
  const content = /^(https?:\/\/|#)/.test(link) ? element("a", { href: link }, text) : text;
  const [name, className] = data.elements[style] ?? [];
  if (!name) return content;
  const isOurs = style === "headword" || style === "form";
  return element(name, { ...(className && { className }), ...(isOurs && language && { lang: language }) }, content);
}

// Fills an element anew only if what it is to say has changed.
function update(box, content, children) {
  const signature = JSON.stringify(content);
  if (box.signature !== signature) box.replaceChildren(...children());
  box.signature = signature;
}

const text = document.querySelector(".text");
const glossary = document.querySelector(".glossary");
const wordsByLine = grouped(words, (word) => word.span.parentNode);
const wordsByName = new Map();
const entries = new Map();
const paragraphs = new Map();
const blocks = new Map();
let drawn = {};
glossary.replaceChildren();

// Draws the words that have changed, and gives the names of the entries that they leave or join.
function drawWords(isNewLayout) {
  const names = new Set();
  for (const word of words) {
    if (word.now === word.drawn && !isNewLayout) continue;
    const { reading, doubt, isChecked, parse, sense } = (word.drawn = word.now);
    const look = [reading.lexeme.name, reading.source, reading.number, doubt, isChecked, parse, sense].join("\t");
    if (look === word.look && !isNewLayout) continue;
    wordsByName.get(word.name)?.delete(word);
    names.add(word.name);
    Object.assign(word, { look, text: printed(word), name: isForeign(reading) ? undefined : reading.lexeme.name });
    names.add(word.name);
    wordsByName.get(word.name)?.add(word) ?? wordsByName.set(word.name, new Set([word]));
    if (word.span.textContent !== word.text) word.span.textContent = word.text;
    const kinds = { doubtful: isMarked(word), "unsure-word": doubt === "Lemma", "unsure-parse": doubt === "Parse", checked: isChecked };
    for (const [name, has] of Object.entries(kinds)) word.span.classList.toggle(name, has);
  }
  return names;
}

// Makes these the children of an element, and moves none that is in its place.
function arrange(box, children) {
  const wanted = new Set(children);
  for (const child of [...box.children]) if (!wanted.has(child)) child.remove();
  let next = box.firstChild;
  for (const child of children) {
    if (child === next) next = next.nextSibling;
    else box.insertBefore(child, next);
  }
}

const keptElement = (kept, key, name) => kept.get(key) ?? kept.set(key, element(name, {})).get(key);

// The items stand in blocks by their first letters, so that the browser can skip those out of view.
function drawGlossary(names) {
  for (const name of names) {
    const own = [...(name && wordsByName.get(name) || [])].sort((one, other) => one.at - other.at);
    if (own.length && !isLeftOut(own)) entries.set(name, entryOf(own));
    else entries.delete(name);
  }
  const sorted = [...entries.values()].sort((one, other) => compare(one.key, other.key) || compare(one.name, other.name));
  const items = [...sorted, ...crossReferences(sorted)].sort((one, other) => compare(one.key, other.key));
  arrange(glossary, [...grouped(items, (item) => item.key.slice(0, 2))].map(([start, own]) => {
    const block = keptElement(blocks, start, "div");
    arrange(block, own.map(({ name, runs }) => {
      const paragraph = keptElement(paragraphs, name, "p");
      if (paragraph.runs !== runs) update(paragraph, runs, () => runs.map(nodeOf));
      return Object.assign(paragraph, { runs });
    }));
    if (block.count !== own.length) block.style.setProperty("--count", (block.count = own.length));
    return block;
  }));
}

function drawGlosses(names) {
  if (text.dataset.glosses !== settings.glosses) text.dataset.glosses = settings.glosses;
  for (const [line, own] of wordsByLine) {
    if (!own.some((word) => names.has(word.name))) continue;
    const all = settings.glosses === "none" ? [] : own.map(lineGloss).filter(Boolean);
    const glosses = [...grouped(all, String).values()].map(([runs]) => runs);
    update(line.nextElementSibling, glosses, () =>
      glosses.flatMap((runs, at) => [...(at ? [" "] : []), element("span", {}, ...runs.map(nodeOf))]));
  }
}

function drawNotes() {
  const noted = grouped(words.filter(({ now }) => now.note || now.lineNote), (word) => word.span.parentNode);
  const notes = [...noted.values()].flatMap((own) => [
    ...own.filter((x) => x.now.note).map((x) => ({ at: x.at, heading: x.text, note: x.now.note })),
    ...own.filter((x) => x.now.lineNote).map((x) =>
      ({ at: x.at, heading: `Line ${x.ref.replace(data.unnumbered, "")}`, note: x.now.lineNote, isOnLine: true })),
  ]);
  byId("notes").hidden = !notes.length;
  update(byId("notes"), notes, () => {
    for (const number of text.querySelectorAll(".note-number")) number.remove();
    return notes.map(({ at, heading, note, isOnLine }, before) => {
      const number = element("sup", { className: "note-number" }, before + 1);
      if (isOnLine) spans[at].parentNode.append(number);
      else spans[at].after(number);
      return element("li", {}, element("i", {}, heading), `: ${note}`);
    });
  });
}

// Gives the names of the entries that have changed.
function drawHandout() {
  const { title, edits, ...layout } = settings;
  if (title !== drawn.title) document.title = document.querySelector("h1").textContent = title;
  const names = drawWords(JSON.stringify(layout) !== drawn.layout);
  for (const name of [...edits.keys(), ...(drawn.edits?.keys() ?? [])]) {
    if (JSON.stringify(edits.get(name)) !== JSON.stringify(drawn.edits?.get(name))) names.add(name);
  }
  drawn = { title, edits, layout: JSON.stringify(layout) };
  drawGlossary(names);
  drawGlosses(names);
  drawNotes();
  byId("legend").hidden = !words.some(isMarked);
  return names;
}
