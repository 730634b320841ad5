// Going on with earlier work: a draft that the browser has kept, or a saved file.
const resuming = document.getElementById("resume");

function resume(title, conllu) {
  resuming.elements.title.value = title;
  resuming.elements.conllu.value = conllu;
  resuming.submit();
}

document.getElementById("saved").addEventListener("change", async ({ target }) => {
  const [file] = target.files;
  if (file) resume(file.name.replace(/\.[^.]*$/, ""), await file.text());
});

function listDrafts() {
  const items = drafts.keys("source").flatMap((key) => {
    const source = drafts.read("source", key);
    const count = drafts.read("log", key)?.length;
    if (!source || !count) return [];
    const open = () => resume(source.title, source.conllu);
    const forget = () => {
      if (!confirm(`Forget your corrections of “${source.start}”?`)) return;
      for (const kind of ["source", "log"]) drafts.write(kind, key, null);
      listDrafts();
    };
    return element("li", {},
      element("button", { type: "button", onclick: open }, `${source.start}…`),
      ` ${count} correction${count === 1 ? "" : "s"} `,
      element("button", { type: "button", onclick: forget }, "Forget"));
  });
  document.getElementById("drafts").replaceChildren(...items);
}
addEventListener("pageshow", listDrafts);
