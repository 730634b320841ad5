// Searching the text and the glossary.
let found = [];

const searched = (word) => levelled(`\n${word.form}\n${lexemeOf(word).lemma}\n${word.now.sense || entryGloss(lexemeOf(word))}\n`);

// Marks the words whose form, lemma or gloss has the text, and shows only their entries.
function seek(sought) {
  const wanted = levelled(sought.trim());
  const before = new Set(found);
  // One letter is in most words, so it is sought only as a whole word.
  const part = wanted.length > 1 ? wanted : `\n${wanted}\n`;
  found = wanted ? words.filter((word) => word.searched.includes(part)) : [];
  for (const word of found) if (!before.delete(word)) word.span.classList.add("sought");
  for (const word of before) word.span.classList.remove("sought");
  const names = new Set(found.map((word) => word.name));
  for (const [name, paragraph] of paragraphs) {
    const isOut = Boolean(wanted) && !names.has(name);
    if (isOut !== Boolean(paragraph.isOut)) paragraph.classList.toggle("unsought", (paragraph.isOut = isOut));
  }
}

// Keeps what is searched in step with the entries that have changed.
function index(names) {
  for (const word of words) if (names.has(word.name)) word.searched = searched(word);
}
