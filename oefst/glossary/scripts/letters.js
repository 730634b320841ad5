// A letter button types into the field that was last used.
let field = document.querySelector("input:not([type=hidden]), textarea");
document.addEventListener("focusin", ({ target }) => {
  if (target.matches("input:not([type=file]), textarea")) field = target;
});
document.addEventListener("click", ({ target }) => {
  if (!target.matches(".letters button")) return;
  field.setRangeText(target.textContent, field.selectionStart, field.selectionEnd, "end");
  field.focus();
});

// An element whose children may be text, which is never read as markup.
function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}
