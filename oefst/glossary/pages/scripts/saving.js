// Writing the corrections into the CoNLL-U that saved.py wrote, and will read.
const ESCAPES = { "\\": "\\\\", "|": "\\p", " ": "\\s" };
const ourFeatures = new Set(["Foreign", ...data.features]);
const compare = (one, other) => (one < other ? -1 : Number(one > other));

// A treebank keeps its auxiliaries, and the features that the grammar does not assign.
function rereadColumns(columns, { lexeme, tags, upos, features }) {
  const theirs = columns[5].split("|").filter((x) => x.includes("=") && !ourFeatures.has(x.split("=")[0]));
  const feats = [...new Set([...theirs, ...features.split("|")])].filter(Boolean);
  feats.sort((one, other) => compare(one.toLowerCase(), other.toLowerCase()));
  const isAuxiliary = columns[3] === "AUX" && columns[7] !== "_" && upos === "VERB";
  return [lexeme.lemma, isAuxiliary ? "AUX" : upos, tags || "_", feats.join("|") || "_"];
}

function savedRow(row, { reading, isReread, isChecked, doubt, sense, note, lineNote }) {
  const columns = row.split("\t");
  const misc = { Checked: isChecked && "Yes", Doubt: doubt || "No", Sense: "", WordNote: note, LineNote: lineNote };
  // Every command heeds the gloss of a checked word.
  misc[isChecked ? "Gloss" : "Sense"] = sense;
  if (isReread) {
    const { homograph, isTyped, tags } = reading.lexeme;
    columns.splice(2, 4, ...rereadColumns(columns, reading));
    Object.assign(misc, { Homograph: homograph, OwnWord: isTyped && (tags || "_"), Cells: "", Readings: "" });
    Object.assign(misc, isChecked ? { Confidence: "", Source: "" } : { Source: reading.source });
  }
  const ours = Object.entries(misc).filter(([, value]) => value)
    .map(([name, value]) => `${name}=${String(value).replace(/[\\| ]/g, (x) => ESCAPES[x])}`);
  const kept = columns[9].split("|").filter((item) => item !== "_" && !Object.hasOwn(misc, item.split("=")[0]));
  columns[9] = [...ours, ...kept].join("|");
  return columns.join("\t");
}

function asConllu() {
  let place = 0;
  return data.conllu.split("\n").map((row) => {
    if (row.startsWith("# handout = ")) {
      return `# handout = ${JSON.stringify({ ...settings, edits: Object.fromEntries(settings.edits) })}`;
    }
    const word = /^\d+\t/.test(row) && wordAt.get(place++);
    return word && word.now !== word.initial ? savedRow(row, word.now) : row;
  }).join("\n");
}

function download(content, name) {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
