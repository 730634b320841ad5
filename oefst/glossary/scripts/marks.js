// The switch for macrons and dots, which changes how words look and nothing that is saved.
const marksSwitch = document.getElementById("marks");
const hasMarks = () => marksSwitch?.getAttribute("aria-pressed") === "true";
const numberOf = new Map(data.lexemes.map((x, number) => [lexemeName({ ...x, gloss: "" }), number]).reverse());
const numberOfLexeme = (lexeme) => numberOf.get(lexemeName({ ...lexeme, gloss: "" }));

// A lexeme and a word, as they are shown.
const shown = (lexeme) => ({ ...lexeme, ...(hasMarks() && data.lexemes[numberOfLexeme(lexeme)]?.dotted) });
const shownForm = (word) => (hasMarks() && word.marks?.[numberOfLexeme(readingOf(word).lexeme)]) || word.form;

function markText() {
  for (const word of words) {
    if (word.span.textContent !== shownForm(word)) word.span.textContent = shownForm(word);
  }
}

// The paradigms are stored with their dots.
function markParadigm(root) {
  const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (!hasMarks() && texts.nextNode()) {
    texts.currentNode.data = texts.currentNode.data.normalize("NFD").replaceAll("\u0307", "").normalize("NFC");
  }
}
