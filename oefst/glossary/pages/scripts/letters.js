// A letter button types into the field that was last used, and leaves the focus there.
let field = document.querySelector("input:not([type=hidden]), textarea");
document.addEventListener("focusin", ({ target }) => {
  if (target.matches("input:not([type]), input[type=search], textarea")) field = target;
});
document.addEventListener("mousedown", (event) => event.target.matches(".letters button") && event.preventDefault());
document.addEventListener("click", ({ target }) => {
  if (!target.matches(".letters button")) return;
  if (!target.form.contains(field)) field = target.form.querySelector("input, textarea");
  field.focus();
  // Unlike setting the value, this counts as typing, so that the field reports its change.
  if (!document.execCommand("insertText", false, target.textContent)) {
    field.setRangeText(target.textContent, field.selectionStart, field.selectionEnd, "end");
  }
});
