"""The stem files as a list of lemmas that can be edited and written back."""
import collections, copy, pickle, re, unicodedata
from dataclasses import dataclass, field
from pathlib import Path
ROOT = Path(__file__).resolve().parents[3]
STEMS = ROOT / "lexc/ang/stems"
WORK = ROOT / ".cache/r"
FILES = {"N": "nouns", "V": "verbs", "A": "adjectives", "Adv": "adverbs", "Prop": "names", "Prep": "minor-words", "Conj": "minor-words", "Interj": "minor-words"}
G = {"Masc": "m", "Fem": "f", "Neut": "n", "": ""}
GG = {v: k for k, v in G.items()}
ORDER = "gloss governs phrases register id wright prior basis usual".split()

@dataclass(eq=False)
class L:
    n: int
    wc: str
    head: str
    hom: int
    pars: list = field(default_factory=list)   # (gender, class, stem)
    facts: dict = field(default_factory=dict)
    vars: list = field(default_factory=list)   # (stem, class, weight, genders or None)
    names: list = field(default_factory=list)  # as in the base files
    fixed: bool = False
    gone: object = None  # "drop", another L, or a closed word's name
    @property
    def lemma(self): return plain(self.head)
    @property
    def genders(self): return list(dict.fromkeys(p[0] for p in self.pars))
    @property
    def prior(self): return float(self.facts.get("prior", 10))
    def name(self, g): return self.lemma + (f"+Hom{self.hom}" if self.hom else "") + "+" + self.wc + (f"+{GG[g]}" if g else "")
    def is_(self): return self.wc + "".join(" " + (f"{g}:" if g else "") + short(c) for g, c, _ in self.pars)

def plain(h): return re.sub("[-=]", "", h)
def short(c): return "-" if c == "#" else c.partition("_")[2].lower()
def bare(s): return unicodedata.normalize("NFC", re.sub("[\u0301\u0304\u0307]", "", unicodedata.normalize("NFD", s)))

def with_bounds(lemma, stem):
    out, i = "", 0
    for ch in stem:
        if ch in "-=": out += ch
        elif i < len(lemma) and lemma[i] == ch: out += ch; i += 1
        else: break
    return (out + lemma[i:]).strip("-=")

LINE = re.compile(r'([^+ !]+)(?:\+Hom(\d+))?\+(\w+)(?:\+(Masc|Fem|Neut))?(\+Var)?:(\S*) (\S+) "(.*)" ;(.*)')
def read():
    out, by = [], {}
    for f in sorted(STEMS.glob("*.lexc")):
        for line in f.read_text().split("\n"):
            if not (m := LINE.match(line)): continue
            lemma, hom, wc, g, var, stem, cls, info, rest = m.groups()
            g, hom = G[g or ""], int(hom or 0)
            facts = dict(x.split(": ", 1) for x in info.split(" | "))
            name = (lemma, hom, wc, g)
            if "gloss" in facts:
                l = out[-1] if out else None
                if not (l and (l.lemma, l.hom, l.wc, l.facts["gloss"], l.facts.get("id")) == (lemma, hom, wc, facts["gloss"], facts.get("id"))):
                    l = L(len(out) + 1, wc, with_bounds(lemma, stem), hom, facts=facts, fixed="fixed" in rest); out.append(l)
                by[name] = l; l.pars.append((g, cls, stem)); l.names.append(l.name(g))
            elif var: by[name].vars.append((stem, cls, facts["weight"], g))
            else: by[name].pars.append((g, cls, stem))
    return out

def suffix_table(lemmas):
    t = collections.defaultdict(collections.Counter)
    for l in lemmas:
        for _, c, s in l.pars:
            a, s = l.lemma, "" if s == "0" else plain(s); i = 0
            while i < min(len(a), len(s)) and a[i] == s[i]: i += 1
            if len(a) - i <= 7: t[c][a[i:], s[i:]] += 1
    t["N_NEAPOLIS"]["is", ""] += 1
    for x in "lmnrstdþpc":
        t["V_FREMMAN"][x + "an", ""] += 1
    return {c: sorted(v, key=lambda p: (-len(p[0]), -v[p])) for c, v in t.items()}

def stem_of(head, cls, table):
    for old, new in table[cls]:
        if head.endswith(old): return (head[: len(head) - len(old)] + new) or "0"
    raise ValueError(f"{head} cannot inflect like {short(cls)}, whose headwords end in " + " or ".join("-" + o for o, _ in table[cls]))

def head_of(stem, cls, table):
    stem = "" if stem == "0" else stem
    for old, new in sorted(table.get(cls, [("", "")]), key=lambda p: -len(p[1])):
        if stem.endswith(new):
            if cls in ("V_FREMMAN", "V_SETTAN", "V_BIDDAN") and not new and stem[-1:] != old[:1]: continue
            return stem[: len(stem) - len(new)] + old
    return stem

def sort_key(l): return (bare(l.lemma.lower()).replace("æ", "ae").replace("þ", "tz"), l.lemma, l.wc, l.hom)

def lines_of(l):
    for i, g in enumerate(l.genders):
        facts = dict(l.facts); facts["prior"] = f"{l.prior + (i > 0):.1f}"
        for j, (_, c, s) in enumerate(p for p in l.pars if p[0] == g):
            info = "weight: 0.5" if j else " | ".join(f"{k}: {facts[k]}" for k in ORDER if facts.get(k))
            yield f'{l.name(g)}:{s} {c} "{info}" ;' + (" ! fixed" if l.fixed and not j else "")
        seen = {(s, c) for gg, c, s in l.pars if gg == g}
        for s, c, w, gg in l.vars:
            if gg == g and (s, c) not in seen:
                seen.add((s, c)); yield f'{l.name(g)}+Var:{s} {c} "weight: {w}" ;'

def write(lemmas):
    by = collections.defaultdict(list)
    for l in sorted((l for l in lemmas if not l.gone), key=sort_key): by[FILES[l.wc]] += lines_of(l)
    for f, lines in by.items():
        p = STEMS / f"{f}.lexc"; top = p.read_text().split("\n")[:4]
        p.write_text("\n".join(top + lines) + "\n")

def closed():
    """The names of the closed classes' entries, with their glosses."""
    out = {}
    for f in (ROOT / "lexc/ang/closed").glob("*.lexc"):
        for m in re.finditer(r'^([^+ !\n]+(?:\+Hom\d+)?\+[A-Za-z]+)[^\n]*?gloss: ([^|"]*)', f.read_text(), re.M): out.setdefault(m[1], m[2].strip())
    return out
def load(name): return pickle.loads((WORK / name).read_bytes())
def save(name, x): (WORK / name).write_bytes(pickle.dumps(x))
