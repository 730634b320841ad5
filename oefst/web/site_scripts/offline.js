// The service worker, which keeps the site's files so that it works offline after one visit.
const PREFIX = `oefst ${registration.scope} `;
const CACHE = PREFIX + SITE.version;
const addresses = (names) => names.map((name) => new URL(name, location.href).href);
const OURS = new Set(addresses([...SITE.pages, ...SITE.analyser]));

// On a first visit the analyser's files are kept as the page fetches them, and shows its progress.
// A new version must have them all before it takes over, which it does once its tabs are closed.
addEventListener("install", (event) => {
  const names = registration.active ? [...OURS] : SITE.pages;
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(names.map((x) => new Request(x, { cache: "no-cache" })))));
});

addEventListener("activate", (event) => event.waitUntil((async () => {
  for (const name of await caches.keys()) if (name.startsWith(PREFIX) && name !== CACHE) await caches.delete(name);
  await clients.claim();
})()));

async function kept(address, event) {
  const cache = await caches.open(CACHE);
  const found = await cache.match(address, { ignoreVary: true });
  if (found) return found;
  const response = await fetch(address);
  if (response.ok) event.waitUntil(cache.put(address, response.clone()));
  return response;
}

addEventListener("fetch", (event) => {
  const address = event.request.url.replace(/[?#].*/, "").replace(/\/index\.html$/, "/");
  if (OURS.has(address)) event.respondWith(kept(address, event));
});
