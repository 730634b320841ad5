// Choosing a word of the text with the mouse or the keys. The page's own script has `fillPanel`.
const panel = byId("panel");
const spans = [...document.querySelectorAll(".text .w")];
let selected = 0;

// The text is one stop for the Tab key, and the arrow keys move within it.
for (const [at, span] of spans.entries()) {
  span.setAttribute("role", "button");
  span.tabIndex = at ? -1 : 0;
}

function select(at, takesFocus = true) {
  if (!spans[at]) return;
  // Leaving a field stores what was typed in it, which must go to the word that was shown.
  if (panel.contains(document.activeElement)) document.activeElement.blur();
  spans[selected].classList.remove("chosen");
  spans[selected].tabIndex = -1;
  selected = at;
  spans[at].classList.add("chosen");
  spans[at].tabIndex = 0;
  fillPanel();
  panel.hidden = false;
  panel.scrollTop = 0;
  if (takesFocus) spans[at].focus({ preventScroll: true });
  spans[at].scrollIntoView({ block: "nearest" });
}

function closePanel() {
  panel.hidden = true;
  spans[selected]?.classList.remove("chosen");
  spans[selected]?.focus({ preventScroll: true });
}

document.addEventListener("click", (event) => {
  const id = event.target.closest(".w")?.id ?? event.target.closest('a[href^="#w"]')?.hash.slice(1);
  if (id) {
    event.preventDefault();
    select(spans.indexOf(byId(id)));
  } else if (event.target.id === "close") closePanel();
});

const STEPS = { ArrowRight: 1, ArrowLeft: -1, Enter: 0, " ": 0 };
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") return event.target.matches("input, select") ? select(selected) : closePanel();
  if (!event.target.matches(".w") || !(event.key in STEPS) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  select(selected + STEPS[event.key]);
});
