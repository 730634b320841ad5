// The words, and the log of corrections from which their readings follow.
const lexemeName = (x) => JSON.stringify([x.lemma, x.tags, x.homograph, x.gloss]);
const readings = data.readings.map(([number, tags, upos, features]) =>
  ({ lexeme: data.lexemes[number], tags, upos, features }));
const isForeign = (reading) => reading.features.includes("Foreign=Yes");

const words = data.words.flatMap((facts, place) => {
  if (!facts) return [];
  const span = document.getElementById(`w${place}`);
  const options = facts.options.map((number) => readings[number]);
  options[0] = { ...options[0], ownGloss: facts.ownGloss };
  return { ...facts, place, span, form: span.textContent, options, choice: null };
});
const wordAt = new Map(words.map((word) => [word.place, word]));

const readingOf = (word) => word.choice ?? word.options[0];
const cellsOf = (word) => (!word.choice && word.cells) || [readingOf(word).tags];
const isChecked = (word) => Boolean(word.choice || word.checked);
const isDoubtful = (word) => Boolean(word.doubtful && !word.choice);

// The word, and the others of its spelling that nobody has checked.
function likeIt(word) {
  const spelling = (x) => (x.spelling ??= [...x.form.toLowerCase()].map((c) => data.same[c] ?? c).join(""));
  return words.filter((other) => other === word || (!isChecked(other) && spelling(other) === spelling(word)));
}

const isServed = Boolean(document.getElementById("handouts"));
let log = [];
let undone = [];
let isKept = true;

// Gives each word the last choice that the log has for it, and says what that changed.
function replay() {
  const choices = new Map(log.flatMap(({ places, choice }) => places.map((place) => [place, choice])));
  const lexemes = [];
  for (const word of words) {
    const choice = choices.get(word.place) ?? null;
    if (choice === word.choice) continue;
    lexemes.push(readingOf(word).lexeme, (choice ?? word.options[0]).lexeme);
    word.choice = choice;
    word.span.classList.toggle("doubtful", isDoubtful(word));
    word.span.classList.toggle("checked", isChecked(word));
  }
  document.dispatchEvent(new CustomEvent("corrected", { detail: lexemes }));
}

function keep() {
  isKept = drafts.write("log", data.key, log.length ? log : null);
  if (isServed) {
    const start = words.slice(0, 6).map((word) => word.form).join(" ");
    const source = log.length ? { title: data.title, conllu: data.conllu, start } : null;
    if (!source || log.length === 1) drafts.write("source", data.key, source);
  }
  replay();
}

function correct(chosen, choice) {
  log.push({ places: chosen.map((word) => word.place), choice });
  undone = [];
  keep();
}

// Each gives the first word that it changed.
function undo() {
  if (!log.length) return null;
  undone.push(log.pop());
  keep();
  return wordAt.get(undone.at(-1).places[0]);
}

function redo() {
  if (!undone.length) return null;
  log.push(undone.pop());
  keep();
  return wordAt.get(log.at(-1).places[0]);
}

function restore() {
  const kept = drafts.read("log", data.key);
  log = Array.isArray(kept) ? kept.filter((step) => step?.places && step.choice?.lexeme) : [];
  replay();
}

const ESCAPES = { "\\": "\\\\", "|": "\\p", " ": "\\s" };
const OURS = /^(_$|(Confidence|Source|Homograph|Readings|Gloss|Checked)=)/;
const ourFeatures = new Set(["Foreign", ...Object.values(data.tags).flatMap((tag) => Object.keys(tag.feats))]);

function correctedRow(row, { lexeme, tags, upos, features, ownGloss }) {
  const columns = row.split("\t");
  const theirs = columns[5].split("|").filter((x) => x.includes("=") && !ourFeatures.has(x.split("=")[0]));
  const feats = [...new Set([...theirs, ...features.split("|")])].filter(Boolean);
  feats.sort((one, other) => compare(one.toLowerCase(), other.toLowerCase()));
  const isAuxiliary = columns[3] === "AUX" && columns[7] !== "_" && upos === "VERB";
  columns.splice(2, 4, lexeme.lemma, isAuxiliary ? "AUX" : upos, tags || "_", feats.join("|") || "_");
  columns[9] = [
    "Checked=Yes",
    lexeme.homograph && `Homograph=${lexeme.homograph}`,
    ownGloss && lexeme.gloss && `Gloss=${lexeme.gloss.replace(/[\\| ]/g, (x) => ESCAPES[x])}`,
    ...columns[9].split("|").filter((item) => !OURS.test(item)),
  ].filter(Boolean).join("|");
  return columns.join("\t");
}

function asConllu() {
  let place = 0;
  return data.conllu.split("\n").map((row) => {
    const choice = /^\d+\t/.test(row) && wordAt.get(place++)?.choice;
    return choice ? correctedRow(row, choice) : row;
  }).join("\n");
}
