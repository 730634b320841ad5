// The form in which a teacher types a lemma that was not offered, and picks its class and parse.
const own = byId("own-form").elements;
const FOREIGN = "foreign";
const NO_CELL = { tags: "", parse: "", order: "", upos: "X", features: "" };
const lookUps = new Map();
// The lexeme that the form names and the cells in its menu, or the promise of them
let named = Promise.resolve(null);

// The words that a lemma may mean: the page's, and under a host the dictionary's too.
async function lexemesFor(lemma) {
  const offered = [lexemeOf(current()), ...current().options.map((x) => x.lexeme), ...lexemes.values()];
  if (isHosted && lemma && !lookUps.has(lemma)) {
    lookUps.set(lemma, ask("lexemes", { lemma }).then((x) => x.json()).catch(() => (lookUps.delete(lemma), [])));
  }
  const listed = (await lookUps.get(lemma)) ?? [];
  return [...offered.filter((x) => x.lemma === lemma && x.tags), ...listed];
}

// Fills the menu of parses with the word's own cells, or else with those of its class.
async function fillCells(picksClass, wanted) {
  const lemma = cleaned(own.lemma.value);
  const known = await lexemesFor(lemma);
  if (picksClass && known.length && !known.some((x) => x.tags === own.kind.value)) own.kind.value = known[0].tags;
  const kind = data.classes.find((x) => x.tags === own.kind.value);
  const lexeme = known.find((x) => x.tags === kind?.tags) ?? typedLexeme(lemma, kind?.tags ?? "");
  const paradigm = lexeme.isTyped ? null : await paradigmOf(lexeme.name);
  const usual = paradigm?.cells ?? kind?.cells ?? [{ ...NO_CELL, features: own.kind.value === FOREIGN ? "Foreign=Yes" : "" }];
  const offered = lexeme.name === lexemeOf(current()).name ? [current().now.reading] : [];
  const cells = [...grouped([...offered, ...usual], (x) => x.parse).values()].map(([cell]) => cell);
  cells.sort((one, other) => compare(one.order, other.order));
  // A noun that gets another gender keeps its case and number.
  const parse = wanted ?? own.cell.selectedOptions[0]?.text;
  own.cell.replaceChildren(...cells.map((x) => new Option(x.parse || "uninflected", x.tags, false, x.parse === parse)));
  own.gloss.placeholder = entryGloss(lexeme);
  return { lexeme, cells };
}

function rename(picksClass, wanted) {
  named = named.then(() => fillCells(picksClass, wanted));
}

function fillOwn(word) {
  if (!byId("own").open) return;
  const { reading, sense } = word.now;
  own.lemma.value = reading.lexeme.lemma;
  own.gloss.value = own.gloss.defaultValue = sense || entryGloss(reading.lexeme);
  own.kind.value = isForeign(reading) ? FOREIGN : reading.lexeme.tags;
  own.everywhere.hidden = !othersLike(word).length;
  rename(false, reading.parse);
}

function typeOwn() {
  select(selected);
  byId("own").open = true;
  fillOwn(current());
  own.lemma.focus();
  own.lemma.select();
}

// A new gloss alone changes no parse, and checks no word.
async function useOwn(isForAll) {
  const [{ lexeme, cells }, word, gloss] = [await named, current(), cleaned(own.gloss.value)];
  if (!lexeme.lemma || lexeme.lemma === "_") return;
  const { tags, parse, order, upos, features } = cells.find((x) => x.tags === own.cell.value);
  const isNewGloss = gloss && gloss !== entryGloss(lexeme);
  const isSame = lexeme.name === lexemeOf(word).name && tags === word.now.reading.tags;
  const step = !isNewGloss ? {} : isForAll || !entryGloss(lexeme) ? glossEdit(lexeme, gloss) : { notes: { sense: gloss } };
  if (!isSame || !isNewGloss) {
    step.choice = { lexeme, tags, parse, order, upos: lexeme.upos || upos, features };
    step.others = isForAll ? placesOf(othersLike(word)) : [];
  }
  byId("own").open = false;
  choose(step);
}

own.kind.append(...data.classes.map((x) => element("option", { value: x.tags, hidden: x.isHidden }, x.name)),
  new Option("not stated", ""), new Option("another language", FOREIGN));
byId("own").firstChild.addEventListener("click", (event) => {
  if (byId("own").open) return;
  event.preventDefault();
  typeOwn();
});
own.kind.addEventListener("change", () => rename(false));
own.lemma.addEventListener("change", () => rename(true));
// The old word's gloss must not stay with a new lemma unasked.
own.lemma.addEventListener("input", () => {
  if (own.gloss.value === own.gloss.defaultValue) own.gloss.value = "";
});
byId("own-form").addEventListener("submit", (event) => {
  event.preventDefault();
  useOwn(event.submitter === own.everywhere);
});
