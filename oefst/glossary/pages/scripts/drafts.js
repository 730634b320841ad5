// What the browser keeps of a text: the log of its corrections, and under a server its source.
const drafts = {
  name: (kind, key) => `oefst ${kind} ${key}`,
  read(kind, key) {
    try {
      return JSON.parse(localStorage.getItem(this.name(kind, key)));
    } catch {
      return null;
    }
  },
  // False if storage is full or switched off.
  write(kind, key, value) {
    try {
      if (value === null) localStorage.removeItem(this.name(kind, key));
      else localStorage.setItem(this.name(kind, key), JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  },
  keys(kind) {
    const start = this.name(kind, "");
    try {
      return Object.keys(localStorage).filter((x) => x.startsWith(start)).map((x) => x.slice(start.length));
    } catch {
      return [];
    }
  },
};
