// The front page's box, and going on with a draft that the browser has kept or a saved file.
const asking = byId("asking");
const box = byId("box");
const isText = () => box.value.trim().includes("\n") || box.value.trim().split(/\s+/).length > asking.dataset.mostWords;

// A word or a phrase is looked up at an address of its own, and a text gets a reading page.
function aim() {
  Object.assign(asking, isText() ? { method: "post", action: "read" } : { method: "get", action: "./" });
  box.name = isText() ? "text" : "word";
  byId("go").textContent = isText() ? "Read" : "Look up";
}
box.addEventListener("input", aim);
addEventListener("pageshow", aim);
aim();
box.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing || isText()) return;
  event.preventDefault();
  asking.requestSubmit();
});

const resuming = byId("resume");

function resume(title, conllu) {
  resuming.elements.title.value = title;
  resuming.elements.conllu.value = conllu;
  resuming.requestSubmit();
}

byId("saved").addEventListener("change", async ({ target }) => {
  const [file] = target.files;
  if (file) resume(file.name.replace(/\.[^.]*$/, ""), await file.text());
  target.value = "";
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
  byId("drafts").replaceChildren(...items);
}
addEventListener("pageshow", listDrafts);
listDrafts();
