// A word's paradigm, from what `packed_paradigms` in paradigms.py wrote.
const packs = new Map();

function packOf(name) {
  const key = byId("paradigms") ? "" : name;
  if (!packs.has(key)) packs.set(key, key ? ask("paradigm", { name }).then((x) => x.json()) : embedded("paradigms"));
  return packs.get(key);
}

// Gives a lexeme's tables and cells, or null if it has none or they cannot be had.
async function paradigmOf(name) {
  try {
    const { cells, shapes, paradigms } = await packOf(name);
    if (!Object.hasOwn(paradigms, name)) return null;
    const [tables, shape] = paradigms[name];
    return { tables, cells: shapes[shape].map(([cell, form]) => ({ ...cells[cell], form })) };
  } catch {
    packs.delete(name);
    return null;
  }
}

// Shows the tables in the panel, with the forms of some cells lit. `spelt` may respell them.
async function showParadigm(name, cells, spelt = (text) => text) {
  const box = byId("paradigm");
  const request = (box.request = {});
  box.replaceChildren();
  const paradigm = name && await paradigmOf(name);
  if (box.request !== request || !paradigm?.tables) return;
  box.innerHTML = `<h3>Paradigm</h3>${spelt(paradigm.tables)}`;
  const forms = [...box.querySelectorAll("td span")];
  const lit = paradigm.cells.filter((cell) => cells.includes(cell.tags)).map((cell) => forms[cell.form]?.textContent);
  for (const form of forms) form.classList.toggle("here", lit.includes(form.textContent));
}

// A long text's paradigms are unpacked before the first word is chosen.
if (byId("paradigms")) setTimeout(packOf);
