// Keeping the glossary in step with the corrections, and searching it.
const glossary = document.querySelector(".glossary");
const language = document.querySelector(".text").lang;
const entries = new Map([...glossary.children].map((entry) => {
  entry.lexeme = data.lexemes[entry.dataset.lexeme];
  return [lexemeName(entry.lexeme), entry];
}));

function headword(lexeme) {
  const isLink = /^https?:\/\//.test(lexeme.link);
  const { lemma } = shown(lexeme);
  return element("b", { lang: language },
    isLink ? element("a", { href: lexeme.link, rel: "noopener" }, lemma) : lemma);
}

const phrasesOf = ({ phrases }) => (phrases ? [" ", element("span", { className: "phrases" }, phrases)] : []);
const joined = (items, between) => items.flatMap((item, at) => (at ? [between, item].flat() : item));

function use(form, own, lexeme) {
  const parse = describe(own.flatMap(cellsOf), lexeme);
  const places = new Map();
  for (const word of own) if (!places.has(word.ref)) places.set(word.ref, word.place);
  const links = [...places].map(([ref, place]) => element("a", { href: `#w${place}` }, ref));
  if (links.length > data.mostLines) links.splice(data.mostLines, Infinity, "…");
  return [
    element("span", { className: "form", lang: language }, form), " ",
    ...(parse ? [element("i", {}, parse), " "] : []),
    element("small", {}, ...joined(links, ", ")),
  ];
}

function entryOf(lexeme, own) {
  const isName = lexeme.lemma[0] !== lexeme.lemma[0].toLowerCase();
  const forms = new Map();
  for (const word of own) {
    const form = isName ? shownForm(word) : shownForm(word).toLowerCase();
    forms.set(form, [...(forms.get(form) ?? []), word]);
  }
  const plainest = (some) => some.map((word) => readingOf(word).tags).sort(byCell)[0];
  const uses = [...forms].sort(([, one], [, other]) => byCell(plainest(one), plainest(other)));
  const note = own.every((word) => word.note && !word.choice) && own[0].note;
  return element("p", { lexeme },
    headword(lexeme), " ", element("i", {}, [shown(lexeme).facts, note].filter(Boolean).join(", ")), " ",
    element("span", { className: "gloss" }, lexeme.gloss), ...phrasesOf(shown(lexeme)), ": ",
    ...joined(uses.map(([form, some]) => use(form, some, lexeme)), "; "));
}

const byLexeme = (one, other) =>
  compare(letterOrder(one.lemma), letterOrder(other.lemma)) ||
  compare([one.lemma, one.tags, one.homograph], [other.lemma, other.tags, other.homograph]);

function rewrite(lexemes) {
  const changed = new Map(lexemes.map((lexeme) => [lexemeName(lexeme), []]));
  for (const word of changed.size ? words : []) {
    const reading = readingOf(word);
    if (!isForeign(reading) && !reading.lexeme.omitted) changed.get(lexemeName(reading.lexeme))?.push(word);
  }
  for (const [name, own] of changed) {
    entries.get(name)?.remove();
    entries.delete(name);
    if (!own.length) continue;
    const entry = entryOf(readingOf(own[0]).lexeme, own);
    glossary.insertBefore(entry, [...glossary.children].find((x) => byLexeme(x.lexeme, entry.lexeme) > 0) ?? null);
    entries.set(name, entry);
  }
}

// Marks the words whose form, lemma or gloss has the text, shows only their entries, and gives them.
function seek(text) {
  const wanted = levelled(text.trim());
  const has = (...texts) => texts.some((own) => levelled(own).includes(wanted));
  const found = new Set(wanted ? words.filter((word) => {
    const { lemma, gloss } = readingOf(word).lexeme;
    return has(word.form, lemma, gloss);
  }) : []);
  const names = new Set([...found].map((word) => lexemeName(readingOf(word).lexeme)));
  for (const word of words) word.span.classList.toggle("sought", found.has(word));
  for (const [name, entry] of entries) entry.classList.toggle("unsought", Boolean(wanted) && !names.has(name));
  return [...found];
}
