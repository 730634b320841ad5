// Tags in the words of a glossary, and the order of things. These follow parses.py and the tagset,
// so that an entry which the page rewrites is the one that oefst would write.
const data = JSON.parse(document.getElementById("data").textContent);

const tagsIn = (text) => text.split("+").slice(1).map((name) => `+${name}`);
const tagOf = (symbol) =>
  data.tags[symbol] ?? { category: symbol, rank: 0, short: symbol.slice(1), label: symbol.slice(1), feats: {} };

function compare(one, other) {
  for (let at = 0; at < Math.min(one.length, other.length); at++) {
    if (one[at] !== other[at]) return one[at] < other[at] ? -1 : 1;
  }
  return one.length - other.length;
}

const cellOrder = (cell) =>
  data.categories.map((name) => tagsIn(cell).map(tagOf).findLast((tag) => tag.category === name)?.rank ?? -1);
const byCell = (one, other) => compare(cellOrder(one), cellOrder(other));

// Small letters of their usual shapes, with no marks
const levelled = (text) =>
  [...text.toLowerCase().normalize("NFD")].map((x) => data.same[x] ?? x).join("").replace(/\p{M}/gu, "");

const letterOrder = (text) =>
  [...levelled(text).replace(/[^\p{L}\p{N}]/gu, "")].map((x) =>
    data.letters.includes(x) ? data.letters.indexOf(x) : data.letters.length + x.codePointAt(0));

// Two parses are joined while they differ in one category alone.
function merged(parses) {
  for (const [at, first] of parses.entries()) {
    for (const second of parses.slice(at + 1)) {
      const names = [...first.keys()];
      if (names.length !== second.size || !names.every((name) => second.has(name))) continue;
      if (names.filter((name) => compare(first.get(name), second.get(name))).length > 1) continue;
      for (const name of names) first.set(name, [...new Set([...first.get(name), ...second.get(name)])].sort(byCell));
      return merged(parses.filter((parse) => parse !== second));
    }
  }
  return parses;
}

function describe(cells, lexeme) {
  const own = [...new Set(cells)].map((cell) => (cell.startsWith(lexeme.tags) ? cell.slice(lexeme.tags.length) : cell));
  const parses = own.sort(byCell).map((cell) => new Map(tagsIn(cell).map((tag) => [tagOf(tag).category, [tag]])));
  const texts = merged(parses).map((parse) =>
    [...parse]
      .sort(([one], [other]) => data.parseOrder.indexOf(one) - data.parseOrder.indexOf(other))
      .map(([, tags]) => tags.map(tagOf).map((tag) => tag.short || (tags.length > 1 ? tag.label : "")).join("/"))
      .filter(Boolean)
      .join(" "));
  return [...new Set(texts)].filter(Boolean).join("; ");
}
