// Runs the package in Pyodide, off the main thread. site.py puts SITE before each of these scripts.
const FOLDER = "/oefst";
let stage = "Loading the dictionary";
const report = (share) => postMessage({ stage, share });

async function fetchBundle() {
  const response = await fetch(SITE.bundle);
  if (!response.ok) throw new Error(`${SITE.bundle}: ${response.status}`);
  const [reader, pieces] = [response.body.getReader(), []];
  for (let piece, size = 0; !(piece = await reader.read()).done;) {
    pieces.push(piece.value);
    report((size += piece.value.length) / SITE.bundleBytes);
  }
  stage = "Starting the analyser";
  report(0);
  return new Blob(pieces).arrayBuffer();
}

async function startPython() {
  const indexURL = new URL(SITE.pyodide, location.href).href;
  const { loadPyodide } = await import(`${indexURL}pyodide.mjs`);
  return loadPyodide({ indexURL });
}

async function start() {
  const [python, bundle] = await Promise.all([startPython(), fetchBundle()]);
  python.unpackArchive(bundle, "zip", { extractDir: FOLDER });
  python.pyimport("sys").path.insert(0, FOLDER);
  const routes = python.pyimport("oefst.web.in_browser").open_routes(`${FOLDER}/tagger`, report);
  stage = "Reading the text";
  return (route, fields) => {
    const given = python.toPy(fields);
    const answer = routes.answer(route, given);
    const [content, headers, status] = answer.toJs({ dict_converter: Object.fromEntries });
    for (const proxy of [given, answer]) proxy.destroy();
    return { content, headers, status };
  };
}

const started = start();
started.then(() => postMessage({ isReady: true }), (error) => postMessage({ failure: String(error) }));

onmessage = async ({ data: { id, route, fields } }) => {
  try {
    postMessage({ id, answer: (await started)(route, fields) });
  } catch (error) {
    postMessage({ id, failure: String(error).trim().split("\n").at(-1) });
  }
};
