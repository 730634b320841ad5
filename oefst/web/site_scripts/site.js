// Stands in for the server: it hands the pages' forms and links to the worker, and shows the answers.
// A word that is looked up goes after the # of the address, which a browser sends to no host.
const LONGEST_WAIT = 4000;
const requests = new Map();
let lastRequest = 0;
let latestPage = 0;
let isReady = false;

function showProgress(message, share) {
  const old = document.getElementById("progress");
  if (!message) return old?.remove();
  const bar = old ?? document.querySelector("main").appendChild(document.createElement("p"));
  if (bar.firstChild?.data !== message) {
    Object.assign(bar, { id: "progress", role: "status" });
    bar.replaceChildren(message, ...(share === null ? [] : [Object.assign(document.createElement("progress"), { ariaLabel: message })]));
  }
  if (share) bar.lastChild.value = share;
}

// The analyser's files must pass through the service worker to be kept, so it starts first.
async function keepOffline() {
  const { serviceWorker } = navigator;
  if (!serviceWorker) return;
  const isControlled = new Promise((done) => { serviceWorker.oncontrollerchange = done; });
  const registration = await serviceWorker.register("offline.js");
  if (!registration.active) await isControlled;
}

function hear({ data: { id, answer, failure, stage, share, isReady: hasStarted } }) {
  if (id) {
    requests.get(id)[failure ? "reject" : "resolve"](failure ? new Error(failure) : new Response(answer.content, answer));
    requests.delete(id);
  }
  isReady ||= Boolean(hasStarted);
  if (failure && !isReady) showProgress(`The analyser could not be loaded (${failure}). Check the connection, and reload.`, null);
  else if (stage) showProgress(`${stage}…`, share);
  else if (!requests.size) showProgress("");
}

async function startWorker() {
  if (location.protocol === "file:") throw new Error("a site must be opened from a web host, not as a file");
  await Promise.race([keepOffline().catch(() => {}), new Promise((done) => setTimeout(done, LONGEST_WAIT))]);
  const started = new Worker("worker.js", { type: "module" });
  started.onmessage = hear;
  started.onerror = () => hear({ data: { failure: "worker.js" } });
  return started;
}

showProgress("Loading the dictionary…");
const worker = startWorker();
worker.catch((error) => hear({ data: { failure: error.message } }));

window.askAnalyser = async (route, fields) => {
  const started = await worker;
  return new Promise((resolve, reject) => {
    requests.set(++lastRequest, { resolve, reject });
    started.postMessage({ id: lastRequest, route, fields });
  });
};

async function show({ route, fields }) {
  const page = ++latestPage;
  if (isReady && route) showProgress("Reading the text…");
  try {
    const markup = await (await window.askAnalyser(route, fields)).text();
    if (page !== latestPage) return;
    // This keeps the window and its worker, and drops the last page's listeners, ours too.
    document.open();
    document.write(markup);
    document.close();
    scrollTo(0, 0);
    listen();
  } catch (error) {
    if (isReady) showProgress(`Something went wrong: ${error.message}`, null);
  }
}

function go(route, fields) {
  const query = route || fields.text ? "" : String(new URLSearchParams(fields));
  try {
    history.pushState({ route, fields }, "", query ? `#${query}` : location.pathname);
  } catch {
    // A text that is too long for the history is still shown.
  }
  show({ route, fields });
}

const requestHere = () => history.state ?? { route: "", fields: Object.fromEntries(new URLSearchParams(location.hash.slice(1))) };

function listen() {
  addEventListener("popstate", () => show(requestHere()));
  addEventListener("submit", (event) => {
    const action = event.target.getAttribute("action");
    if (event.defaultPrevented || !action) return;
    event.preventDefault();
    go(action.replace("./", ""), Object.fromEntries(new FormData(event.target)));
  });
  addEventListener("click", (event) => {
    const link = event.target.closest('a[href^="./"]');
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go("", Object.fromEntries(new URLSearchParams(link.hash.slice(1))));
  });
  for (const link of document.querySelectorAll('a[href^="./?"]')) link.setAttribute("href", `./#${link.search.slice(1)}`);
}

listen();
if (history.state || location.hash) show(requestHere());
