// Making elements, and reading the data that a page holds.
const byId = (id) => document.getElementById(id);

// An element whose children may be text, which is never read as markup.
function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

const isPacked = (id) => byId(id).type !== "application/json";

// The data that `embedded` in frame.py wrote. It is a promise only if the data is packed.
function embedded(id) {
  const text = byId(id).textContent;
  if (!isPacked(id)) return JSON.parse(text);
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

// A short text's page does not wait, so that it answers the first key.
const data = byId("data") && (isPacked("data") ? await embedded("data") : embedded("data"));
