
"use strict";
const words = [...document.querySelectorAll(".w")];
const panel = document.getElementById("panel");
let current = words[0];

// The text is one stop for the Tab key, and the arrow keys move within it.
for (const word of words) {
  word.setAttribute("role", "button");
  word.tabIndex = word === current ? 0 : -1;
}

const levelled = (text) =>
  text.toLowerCase().normalize("NFD").replace(/[\u0300-\u036f]/g, "").replace(/ð/g, "þ");

function show(word) {
  current.classList.remove("chosen");
  current.tabIndex = -1;
  current = word;
  word.classList.add("chosen");
  word.tabIndex = 0;
  const parts = [word.dataset.card, word.dataset.paradigm];
  const answer = document.getElementById("answer");
  answer.replaceChildren(...parts.map((id) => document.getElementById(id).content.cloneNode(true)));
  for (const form of answer.querySelectorAll("td span")) {
    form.classList.toggle("here", levelled(form.textContent) === levelled(word.textContent));
  }
  document.getElementById("word").textContent = word.textContent;
  panel.hidden = false;
  panel.scrollTop = 0;
  word.focus({ preventScroll: true });
  word.scrollIntoView({ block: "nearest" });
}

function close() {
  panel.hidden = true;
  current.classList.remove("chosen");
  current.focus({ preventScroll: true });
}

// A letter button types into the field that was last used.
let field = document.querySelector("input, textarea");
document.addEventListener("focusin", ({ target }) => {
  if (target.matches("input[type=search], textarea")) field = target;
});

document.addEventListener("click", ({ target }) => {
  if (target.matches(".w")) show(target);
  else if (target.id === "close") close();
  else if (target.matches(".letters button")) {
    field.setRangeText(target.textContent, field.selectionStart, field.selectionEnd, "end");
    field.focus();
  }
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && panel && !panel.hidden) return close();
  const step = { ArrowRight: 1, ArrowLeft: -1, Enter: 0, " ": 0 }[event.key];
  if (step === undefined || event.altKey || event.metaKey || !event.target.matches(".w")) return;
  event.preventDefault();
  show(words[words.indexOf(event.target) + step] ?? event.target);
});
