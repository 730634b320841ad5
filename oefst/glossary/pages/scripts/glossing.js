// Editing an entry, a word's sense and the notes. None of these changes or checks a parse.
const glossing = byId("glossing-form").elements;

// The word of a line that holds the line's note
function noteHolder(word) {
  const line = wordsByLine.get(word.span.parentNode);
  return line.find((x) => x.now.lineNote) ?? line[0];
}

function fillGlossing(word) {
  const lexeme = lexemeOf(word);
  const senses = sensesOf(entryGloss(lexeme));
  byId("entry-fields").hidden = isForeign(word.now.reading);
  glossing.sense.value = word.now.sense;
  glossing.sense.placeholder = senses[0] ?? "";
  glossing.gloss.value = entryGloss(lexeme);
  glossing.left_out.checked = !entries.has(lexeme.name);
  glossing.note.value = word.now.note;
  glossing.lineNote.value = noteHolder(word).now.lineNote;
  update(byId("senses"), senses, () => (senses.length > 1 ? senses : []).map((sense) =>
    element("button", { type: "button", onclick: () => choose({ notes: { sense } }) }, sense)));
}

const glossEdit = (lexeme, gloss) => ({ entry: lexeme.name, edit: { gloss: gloss === lexeme.gloss ? "" : gloss } });

byId("glossing-form").addEventListener("change", ({ target: { name, value, checked: isOn } }) => {
  const word = name === "lineNote" ? noteHolder(current()) : current();
  const step = { places: [word.place] };
  if (name === "left_out") correct({ ...step, entry: lexemeOf(word).name, edit: { left_out: isOn } });
  else if (name === "gloss") correct({ ...step, ...glossEdit(lexemeOf(word), cleaned(value)) });
  else correct({ ...step, notes: { [name]: cleaned(value) } });
});
byId("glossing-form").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("input")) return;
  event.preventDefault();
  select(selected);
});

function editGloss() {
  select(selected);
  byId("glossing").open = true;
  (byId("entry-fields").hidden ? glossing.note : glossing.sense).focus();
}
