// The words, and the log of corrections from which their state and the settings follow.
//
// A step of the log may have any of these:
//   places, choice   the words that get a reading, and are checked
//   others           the words that get that reading's headword, each with a parse of its own
//   places, notes    a sense, a note or a line's note for the words
//   entry, edit      the name of a lexeme, and its new gloss or whether it is left out
//   settings         the title, or a part of the layout
const lexemes = new Map(data.lexemes.map((lexeme) => [lexeme.name, lexeme]).reverse());
const readings = data.readings.map(([lexeme, cell, source], number) =>
  ({ lexeme: data.lexemes[lexeme], ...data.cells[cell], source, number }));
const isForeign = (reading) => reading.features.includes("Foreign=Yes");

const words = data.words.map(({ place, form, part, ref, options, ...facts }, at) => {
  const reading = readings[options[0]];
  const usual = { reading, parse: reading.parse, order: reading.order, cells: [reading.tags], isChecked: false };
  const initial = { ...usual, doubt: "", sense: "", note: "", lineNote: "", ...facts };
  return { at, place, form, part, ref, span: spans[at], options: options.map((x) => readings[x]), initial, now: initial };
});
const wordAt = new Map(words.map((word) => [word.place, word]));
const lexemeOf = (word) => word.now.reading.lexeme;

let log = [];
let undone = [];
let settings;
let isKept = true;
let hasSource = false;

// A word of the teacher's own, of which nothing is known but its class.
function typedLexeme(lemma, tags) {
  const kind = data.classes.find((x) => x.tags === tags)?.kind ?? "";
  return { name: lemma + tags, lemma, tags, homograph: 0, gloss: "", kind, facts: kind, phrases: "", isTyped: true };
}

// Brings a step of the released page up to date. Its choice had no parse, and held its own gloss.
function upgraded(step) {
  if (!step.choice || step.choice.lexeme.name) return step;
  const { lexeme: { lemma, tags, homograph, gloss }, ownGloss, ...cell } = step.choice;
  const lexeme = lexemes.get(lemma + (homograph ? `+Hom${homograph}` : "") + tags) ?? typedLexeme(lemma, tags);
  const usual = data.classes.find((x) => x.tags === tags)?.cells.find((x) => x.tags === cell.tags);
  const parse = cell.tags.slice(tags.length).replaceAll("+", " ").trim();
  const choice = { parse, order: "", ...usual, ...cell, lexeme };
  return { places: step.places, choice, notes: ownGloss || lexeme.isTyped ? { sense: gloss } : {} };
}

function withReading({ now }, reading, facts) {
  const sense = reading.lexeme.name === now.reading.lexeme.name ? now.sense : "";
  const { parse, order, tags } = reading;
  return { ...now, reading, parse, order, cells: [tags], sense, isReread: true, ...facts };
}

const optionsOf = (word, { name }) => word.options.filter((reading) => reading.lexeme.name === name);
const asTyped = ({ number, ...choice }) => ({ ...choice, source: "user" });

function checked(word, choice) {
  const reading = optionsOf(word, choice.lexeme).find((x) => x.tags === choice.tags) ?? asTyped(choice);
  return withReading(word, reading, { isChecked: true, doubt: "" });
}

// A word that has this headword already keeps its parse, and any other gets its likeliest.
function withHeadword(word, choice) {
  const options = optionsOf(word, choice.lexeme);
  const doubt = options.length === 1 || !choice.parse ? "" : "Parse";
  if (lexemeOf(word).name === choice.lexeme.name) return { ...word.now, doubt: word.now.doubt && doubt };
  return withReading(word, options[0] ?? asTyped(choice), { doubt });
}

function apply({ places = [], others = [], choice, notes, entry, edit, settings: changes }) {
  const existing = (some) => some.flatMap((place) => wordAt.get(place) ?? []);
  for (const word of existing(places)) {
    if (choice) word.now = checked(word, choice);
    word.now = { ...word.now, ...notes };
  }
  for (const word of existing(others)) word.now = withHeadword(word, choice);
  if (entry) settings.edits.set(entry, { gloss: "", left_out: null, ...settings.edits.get(entry), ...edit });
  Object.assign(settings, changes);
}

function replay() {
  settings = { ...data.settings, edits: new Map(Object.entries(data.settings.edits)) };
  for (const word of words) word.now = word.initial;
  log.forEach(apply);
  document.dispatchEvent(new Event("corrected"));
}

function keep() {
  isKept = drafts.write("log", data.key, log.length ? log : null);
  if (isHosted && !(hasSource && log.length)) {
    const start = words.slice(0, 6).map((word) => word.form).join(" ");
    const source = log.length ? { title: data.settings.title, conllu: data.conllu, start } : null;
    const isWritten = drafts.write("source", data.key, source);
    isKept &&= isWritten;
    hasSource = isWritten && Boolean(source);
  }
  replay();
}

function correct(step) {
  log.push(step);
  undone = [];
  keep();
}

// Moves the last step from one list to the other, and gives the first word that it changed.
function moveStep(from, to) {
  if (!from.length) return undefined;
  to.push(from.pop());
  keep();
  return wordAt.get(to.at(-1).places?.[0]);
}

const undo = () => moveStep(log, undone);
const redo = () => moveStep(undone, log);

function restore() {
  const kept = drafts.read("log", data.key);
  const isStep = (step) => step?.choice?.lexeme || step?.notes || step?.entry || step?.settings;
  log = Array.isArray(kept) ? kept.filter(isStep).map(upgraded) : [];
  replay();
}
