"""Checking and applying correction files. Usage: fix.py NAME... checks; fix.py --write applies all."""
import sys, subprocess
from lex import *
HERE = ROOT / "build/reading"
LETTERS = re.compile(r"^[a-zA-ZæÆþÞāǣēīōūȳĀǢĒĪŌŪȲ]+(?:[-=][a-zæþāǣēīōūȳ]+)*$")
CLASSES = {m for f in (ROOT / "lexc/ang/affixes").glob("*") for m in re.findall(r"^LEXICON ((?:N|V|A|ADV)_\S+)", f.read_text(), re.M)}
PREFIX = {"N": "N_", "Prop": "N_", "V": "V_", "A": "A_", "Adv": "ADV_"}
CLOSED = closed()

class State:
    def __init__(s):
        s.ls = load("base.pkl"); s.by = {l.n: l for l in s.ls}; s.t = suffix_table(s.ls)
        s.t["V_ÞȲN"] = [("ēan", "ēa"), ("an", ""), ("n", "")]
        s.t["N_GEFRĪEND"] = [("īend", "ēond")]; s.t["N_SWĒON"] = [("n", "")]; s.t["N_GESCȲ"] = s.t["N_ǢFEN"] = [("", "")]
        s.index = collections.defaultdict(list)
        for l in s.ls: s.index[l.lemma].append(l)
    def final(s, l):
        while isinstance(l, L) and l.gone and l.gone != "drop": l = l.gone
        return l
    def target(s, text, l):
        if text.isdigit():
            if int(text) not in s.by: raise ValueError(f"no entry {text}")
            return s.final(s.by[int(text)])
        word, _, wc = plain(text).partition(" ")
        found = {id(y): y for x in s.index[word] if x is not l and (not wc or x.wc == wc) for y in [s.final(x)] if y is not l}
        found = [x for x in found.values() if not isinstance(x, L) or not x.gone]
        shut = [c for c in CLOSED if c.split("+")[0] == word and (not wc or c.endswith("+" + wc))]
        if len(found) + len(shut) > 1:
            found = [x for x in found if isinstance(x, L) and x.wc == l.wc] or found
            shut = [c for c in shut if c.endswith("+" + l.wc)]
        if len(found) + len(shut) != 1:
            raise ValueError(f"{text}: " + ("give a number: " + "; ".join(f"{x.n} {x.is_()} {x.facts['gloss']}" for x in found if isinstance(x, L)) if found else "no such lemma (use `look`; if the lexicon lacks it, respell this entry with head:)"))
        return (found + shut)[0]
    def parse_is(s, text, head):
        wc, *ps = text.split()
        if wc not in FILES: raise ValueError(f"word class {wc}: use " + " ".join(FILES))
        out = []
        for p in ps or ["-"]:
            g, _, c = p.rpartition(":")
            if g not in GG or (g and wc not in ("N", "Prop")): raise ValueError(f"bad gender in {p}")
            cls = "#" if c == "-" and wc not in ("N", "Prop", "V", "A") else PREFIX.get(wc, "?") + c.upper()
            if cls != "#" and cls not in CLASSES: raise ValueError(f"no class {c} for {wc}")
            out.append((g, cls, stem_of(head, cls, s.t)))
        return wc, out
    def add_var(s, l, stem, cls, w="1.5"):
        for g in l.genders: l.vars.append((stem, cls, w, g))
    def edit(s, l, f):
        for k in f:
            if k not in "head is gloss into form drop var- var+ rare common governs phrases poetic prose".split(): raise ValueError(f"unknown field {k}")
        if "gloss" in f and not f["gloss"]: raise ValueError("empty gloss")
        for k in ("gloss", "governs", "phrases"):
            if re.search(r'["!]', f.get(k, "")): raise ValueError('no " or ! in a fact')
        if any(" = " not in p for p in f.get("phrases", "").split(";") if p.strip("- ")): raise ValueError("phrases are `Old English = English; ...`")
        if "var-" in f:
            for v in re.split(r"[, ]+", f["var-"]):
                l.vars = [x for x in l.vars if plain(v) not in (plain(x[0]), plain(head_of(x[0], x[1], s.t)))]
        if "head" in f or "is" in f:
            head = unicodedata.normalize("NFC", f.get("head", l.head))
            if not LETTERS.match(head): raise ValueError(f"bad letters in {head} (write þ, macrons, no dots)")
            wc, pars = s.parse_is(f.get("is") or l.is_(), head)
            old, vs = l.pars, [(a, b, c) for a, b, c, _ in l.vars]
            oldcls = {c for _, c, _ in old}; main = pars[0][1]
            if old and bare(l.lemma.lower()) != bare(plain(head).lower()) and (wc == l.wc or {wc, l.wc} == {"N", "Prop"}):
                vs.append((old[0][2], old[0][1], "1.5"))
            same = PREFIX.get(wc) == PREFIX.get(l.wc)
            l.head, l.wc, l.pars, l.vars = head, wc, pars, []
            if plain(head) not in s.index or l not in s.index[plain(head)]: s.index[plain(head)].append(l)
            for stem, cls, w in vs:
                if not same or (cls in oldcls and cls not in {c for _, c, _ in pars}):
                    try: stem, cls = stem_of(head_of(stem, cls, s.t), main, s.t), main
                    except ValueError:
                        if not same: continue
                s.add_var(l, stem, cls, w)
        for v in filter(None, re.split(r"[, ]+", f.get("var+", ""))):
            if not LETTERS.match(v): raise ValueError(f"bad letters in {v}")
            s.add_var(l, stem_of(v, l.pars[0][1], s.t), l.pars[0][1])
        for k in ("gloss", "governs", "phrases"):
            if k in f: l.facts[k] = "" if f[k] == "-" else f[k].strip(" ;")
        if "poetic" in f: l.facts["register"] = "poetic"
        if "prose" in f: l.facts["register"] = ""; l.facts["prose"] = "1"
        if "rare" in f: l.facts["rare"] = "1"
        if "common" in f: l.facts.pop("rare", None)
        if "drop" in f: l.gone = "drop"
        for k in ("into", "form"):
            if k in f:
                to = s.target(f[k], l)
                if to is l: continue
                if isinstance(to, L) and to.gone: continue
                l.gone = to; l.facts["merged"] = k
                if k == "into" and isinstance(to, L):
                    if PREFIX.get(to.wc) == PREFIX.get(l.wc):
                        for stem, cls in dict.fromkeys([(p[2], p[1]) for p in l.pars[:1]] + [v[:2] for v in l.vars]):
                            try: stem, cls = stem_of(head_of(stem, cls, s.t), to.pars[0][1], s.t), to.pars[0][1]
                            except ValueError: pass
                            s.add_var(to, stem, cls)
                    if "rare" not in l.facts: to.facts["prior"] = str(min(to.prior, l.prior))
                    for x in ("id", "wright") + ("governs", "phrases") * (to.wc == l.wc):
                        if x in l.facts: to.facts.setdefault(x, l.facts[x])
    def apply(s, path):
        errors = []
        for i, line in enumerate(path.read_text().split("\n"), 1):
            if not line.strip() or line.startswith("#"): continue
            first, *rest = [x.strip() for x in unicodedata.normalize("NFC", line).split("|")]
            f = {k.strip(): v.strip() for x in rest if x for k, _, v in [x.partition(":")]}
            n, _, head = first.partition(" ")
            try:
                if n == "new":
                    if not {"is", "gloss"} <= set(f): raise ValueError("a new word needs is: and gloss:")
                    wc = f["is"].split()[0]
                    code = 100000 + (ord(path.stem[0]) - 97) * 1000000 + int(path.stem[1:]) * 1000 + i
                    l = L(code, wc, head, 0, facts={"prior": "9.0"})
                    s.edit(l, {"head": head, **f}); s.ls.append(l); s.by[code] = l
                    continue
                if n == "@": l = s.target(head, L(0, "", "", 0))
                elif not n.isdigit() or int(n) not in s.by: raise ValueError("a line starts with an entry's number, or `new`")
                else:
                    l = s.by[int(n)]
                    if l not in s.index[plain(head)]: raise ValueError(f"entry {n} is {l.head}")
                if isinstance(l, L) and not l.gone: s.edit(l, f)
            except ValueError as e: errors.append(f"{path.name}:{i}: {first}: {e}")
        return errors

def state(before="~", say=False):
    s = State()
    for p in sorted(HERE.glob("[b-z][0-9]*.txt")):
        if p.stem[0] < before:
            for e in s.apply(p):
                if say: print(e)
    return s

def number(s, old_rows):
    used = collections.defaultdict(set)
    for name in [r[0] for r in old_rows] + [x for l in s.ls for x in l.names]:
        if m := re.match(r"([^+]+)\+Hom(\d+)\+(\w+)", name): used[m[1], m[3]].add(int(m[2]))
    groups = collections.defaultdict(list)
    for l in s.ls:
        if not l.gone:
            if l.hom and not any(x.startswith(f"{l.lemma}+Hom{l.hom}+{l.wc}") for x in l.names): l.hom = 0
            groups[l.lemma, l.wc].append(l)
    for key, ls in groups.items():
        shut = f"{key[0]}+{key[1]}" in CLOSED
        for l in sorted(ls, key=lambda l: l.prior):
            if shut or any(o is not l and (set(o.genders) & set(l.genders)) for o in ls):
                if not l.hom and not (shut and len(ls) == 1 and l.name("") in l.names):
                    l.hom = max(used[key], default=int(shut)) + 1; used[key].add(l.hom)
            else: l.hom = 0

def write_all(s):
    text = load("former.pkl"); top = [x for x in text.split("\n") if x.startswith("#")]
    rows = [x.split("\t") for x in text.split("\n") if x and x[0] != "#"]
    number(s, rows)
    live = [l for l in s.ls if not l.gone]
    models = {}
    for l in sorted(live, key=lambda l: l.prior):
        for g, c, _ in l.pars[:1]: models.setdefault((l.wc, g, c), l.name(g)); models.setdefault((l.wc, c), l.name(g)); models.setdefault(l.wc, l.name(g))
    now = {}
    for l in s.ls:
        for name in l.names:
            g = G.get(name.split("+")[-1], ""); to = s.final(l)
            if not isinstance(to, L): now[name] = to
            elif to.gone:
                c = l.pars[0][1]; now[name] = "like " + (models.get((l.wc, g, c)) or models.get((l.wc, c)) or models[l.wc])
            else: now[name] = to.name(g if g in to.genders else to.genders[0])
    out = set()
    for a, b in rows:
        like = b.startswith("like "); c = now.get(b.removeprefix("like "), b.removeprefix("like "))
        out.add((a, "like " + c.removeprefix("like ") if like else c))
    released = load("released.pkl")
    out |= {(a, b) for a, b in now.items() if a in released}
    current = {l.name(g) for l in live for g in l.genders}
    out = sorted(((a, b) for a, b in out if a != b and not (b.startswith("like ") and a in current)), key=lambda r: (bare(r[0].lower()), r))
    (ROOT / "lexc/ang/former-lemmas.tsv").write_text("\n".join(top + ["\t".join(r) for r in out]) + "\n")
    if (WORK / "pruned.pkl").exists():
        pruned = load("pruned.pkl")
        for l in live: l.vars = [v for v in l.vars if (l.n, v[0], v[1]) not in pruned]
    priors = load("priors.pkl") if (WORK / "priors.pkl").exists() else {}
    for l in live:
        if l.n in priors and not l.fixed: l.facts["prior"] = priors[l.n]
        if "rare" in l.facts and l.prior < 8.5: l.facts["prior"] = "9.0"; l.fixed = True
        own = {(bare(plain(p[2])), p[1]) for p in l.pars}
        l.vars = [v for v in l.vars if (plain(v[0]), v[1]) not in {(plain(p[2]), p[1]) for p in l.pars}]
        if "usual" in l.facts and (l.wc != "V" or l.name("") not in l.names and not l.facts["usual"].startswith(l.lemma[:-3])): del l.facts["usual"]
    write(live); print(len(live), "lemmas")

if __name__ == "__main__":
    if sys.argv[1] == "--write": write_all(state(say=True))
    else:
        names = sys.argv[1:]; letter = names[0][0]
        s = load(f"state-{letter}.pkl"); bad = False
        for name in names:
            p = HERE / f"{name}.txt"
            errors = s.apply(p) if p.exists() else [f"{p} is missing"]
            print("\n".join(errors) or f"{name}: fine"); bad |= bool(errors)
        if not bad:
            files = [str(HERE / f"{n}.txt") for n in names]
            subprocess.run(["flock", "/tmp/git.lock", "sh", "-c", 'git add "$@" && git commit -qm "Read lexicon sheets ' + " ".join(names) + '" "$@"', "sh", *files], cwd=ROOT)
            print("handed in")
