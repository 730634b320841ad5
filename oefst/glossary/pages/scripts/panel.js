// The panel: a word's reading, and the others that it can have.
const KEYED = 9;
const KEYED_LEMMAS = 5;
const REMARKS = {
  variant: "Not the standard spelling.",
  compound: "Not in the dictionary; read by its parts.",
  edit: "Not recognised; this is the nearest word.",
  guess: "Not recognised; this is a guess from the ending.",
  none: "Not recognised.",
  foreign: "Taken for a word of another language.",
};
const DOUBTS = { Lemma: "It may be another word.", Parse: "The context leaves the parse open." };

const current = () => words[selected];
const cleaned = (typed) => typed.normalize("NFC").replace(/[\s\p{Cc}]+/gu, " ").trim();

const spellingOf = ({ form }) => [...form.toLowerCase()].map((letter) => same[letter] ?? letter).join("");
const wordsBySpelling = grouped(words, spellingOf);

// The other words of a word's spelling that nobody has checked
function othersLike(word) {
  return wordsBySpelling.get(spellingOf(word)).filter((other) => other !== word && !other.now.isChecked);
}

const placesOf = (some) => some.map((word) => word.place);

function choose(step) {
  correct({ places: [current().place], ...step });
  select(selected);
}

const useHeadwordForAll = () => choose({ choice: current().now.reading, others: placesOf(othersLike(current())) });
const useParseForAll = () => choose({ choice: current().now.reading, places: placesOf([current(), ...othersLike(current())]) });

const described = (lexeme, gloss, parse, link) => [
  nodeOf(["headword", shown(lexeme).lemma, link]), element("sup", {}, lexeme.homograph || ""), " ",
  element("i", {}, lexeme.kind), " ", nodeOf(["gloss", gloss]), " ", element("span", { className: "parse" }, parse),
];

// The readings that have a number: the likeliest, with room for the likeliest of each other word.
function keyed({ options }) {
  const firsts = [...grouped(options, (x) => x.lexeme.name).values()].map(([first]) => first);
  const some = [...new Set([...firsts.slice(0, KEYED_LEMMAS), ...options])].slice(0, KEYED);
  return options.filter((reading) => some.includes(reading));
}

function option(word, reading, key) {
  const { lexeme, parse, source } = reading;
  const gloss = optionsOf(word, lexeme)[0] === reading ? entryGloss(lexeme) : lexeme.short_gloss;
  const isOdd = source === "variant" && word.options.some((x) => x.source === "lexicon");
  const label = element("span", {}, ...described(lexeme, gloss, parse), isOdd ? element("small", {}, " (not standard)") : "");
  const button = element("button", { type: "button", onclick: () => choose({ choice: reading }) }, element("kbd", {}, key), label);
  button.setAttribute("aria-pressed", word.now.isChecked && word.now.reading === reading);
  return element("li", {}, button);
}

function fillChoices(word) {
  const state = [word.at, word.now.isChecked && word.now.reading.number, settings.dots];
  update(byId("choices"), state, () => {
    const first = keyed(word);
    const rest = word.options.filter((x) => !first.includes(x));
    const more = element("details", {}, element("summary", {}, `${rest.length} less likely`),
      element("ul", {}, ...rest.map((x) => option(word, x, ""))));
    return [element("h3", {}, "Confirm or change"),
      element("ul", {}, ...first.map((x, at) => option(word, x, at + 1))), rest.length ? more : ""];
  });
  const count = othersLike(word).length + 1;
  const { lexeme, parse } = word.now.reading;
  byId("all").parentNode.hidden = count < 2;
  byId("all").lastChild.textContent = `All ${count} like it are ${shown(lexeme).lemma}`;
  byId("all-parsed").hidden = !parse;
  byId("all-parsed").lastChild.textContent = `…and all are ${parse}`;
}

function fillPanel() {
  const word = current();
  const { reading: { lexeme, source }, parse, cells, sense, doubt, isChecked } = word.now;
  const remark = isChecked ? "Checked." : [REMARKS[source], DOUBTS[doubt]].filter(Boolean).join(" ");
  if (panel.word !== word) byId("own").open = false;
  panel.word = word;
  byId("word").textContent = word.text;
  byId("answer").replaceChildren(
    element("p", { className: "reading" }, ...described(lexeme, sense || entryGloss(lexeme), parse, lexeme.link)),
    element("p", { className: "usage" }, [lexeme.usage, shown(lexeme).phrases].filter(Boolean).join(" ")),
    element("p", { className: "note" }, remark));
  fillChoices(word);
  fillGlossing(word);
  fillOwn(word);
  showParadigm(lexeme.isTyped ? "" : lexeme.name, cells, settings.dots ? undefined : withoutDots);
}
