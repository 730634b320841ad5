// Asking the server, or the site's analyser, for what the page does not hold.
const isHosted = !byId("paradigms");

// Gives the Response, or throws an Error whose message is for the teacher.
async function ask(route, fields) {
  const sending = window.askAnalyser?.(route, fields) ?? fetch(route, { method: "POST", body: new URLSearchParams(fields) });
  const response = await sending.catch(() => {
    throw new Error("oefst does not answer. Your corrections are kept, and you can still save them.");
  });
  if (response.ok) return response;
  const refusal = new DOMParser().parseFromString(await response.text(), "text/html").querySelector(".error");
  throw new Error(refusal?.textContent ?? `oefst refused this (${response.status}).`);
}
