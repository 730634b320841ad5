// The students' panel, whose answers student_page.py has written and escaped.
function fillPanel() {
  const [answer, name, cells] = data.words[selected];
  byId("word").textContent = spans[selected].textContent;
  byId("answer").innerHTML = data.answers[answer];
  showParadigm(name, cells);
}
