"""The dictionaries' articles beside each lemma."""
import html, math, sys, functools
from lex import *
sys.path.insert(0, str(ROOT))
def key(w):
    w = bare(plain(w).lower()).replace("ð", "þ").replace("k", "c").replace("io", "eo").replace("ie", "i").replace("y", "i")
    w = re.sub(r"(.)\1", r"\1", w); w = re.sub("o(?=[mn])", "a", w)
    return re.sub(r"nise?$|nese$", "nes", w).replace("scea", "sca").replace("sceo", "sco").replace("burh", "burg")
def build():
    from build.sources import bosworth_toller as bt
    B, C = collections.defaultdict(list), collections.defaultdict(list)
    for a in bt.read_articles(bt.read_lines()):
        t = re.sub(r"</?[BI]>", "", a.head); t = re.sub(r"\s+", " ", re.sub(r"\[[^\]]*\]?", "", t)).strip()
        more = re.findall(r"<B>[IVX]+\.?</B>\.? ?((?:[^<]{0,40})<I>.*?</I>)", a.body)
        B[key(a.headword)].append((a.citations, t, [re.sub(r"</?[BI]>|:? ?--.*", "", m)[:70] for m in more]))
    text = (ROOT.parent / "shared/sources/clark-hall.txt").read_text()
    for p in re.split(r"\n\n+", text[text.find("\na prep."):]):
        if p.startswith(" "): continue
        p = " ".join(re.sub(r"\[\[.*?\]\]|\[[^\[\]]*\]", "", p, flags=re.S).split())
        m = re.match(r"([+±]?)\*?((?:[^\W\d_]|[-()])+)\S*((?: ?[^\W\d_]+,)*)", p)
        if not m: continue
        q = re.sub(r",? ?(?:_?[A-ZÆ][A-Za-zÆ]{0,4}_?|#\w+#)(?: [\d^·]+[ab]?)+", "", p); q = re.sub("[_‘’#]", "", q)
        ws = {re.sub("[()]", "", m[2]), re.sub(r"\(.*?\)", "", m[2])}
        if (alt := re.match(r"\S+, ([^\W\d_]{3,})[ ,]", p)): ws.add(alt[1])
        for w in ws:
            for k in ([w] if m[1] != "+" else []) + (["ge" + w] if m[1] or re.search(r"\([+±]\)", p) else []):
                if q not in C[key(k)]: C[key(k)].append(q)
    save("dicts.pkl", (dict(B), dict(C)))
@functools.cache
def books(): return load("dicts.pkl")
@functools.cache
def formers():
    out = collections.defaultdict(list)
    for x in load("former.pkl").split("\n"):
        if "\t" in x: a, b = x.split("\t"); out[b].append(a.split("+")[0])
    return out
def cut(t, n): return t if len(t) <= n else t[:n].rsplit(" ", 1)[0] + "…"
def articles(words, size, wc=""):
    B, C = books(); ks = list(dict.fromkeys(map(key, words)))
    ch = [a for k in ks[:1] for a in C.get(k, [])]
    if all(re.match(r"\S+ =", a) for a in ch): ch += [a for k in ks[1:] for a in C.get(k, []) if not re.match(r"\S+ =", a) or not ch][:2]
    if not ch and wc == "Adv": ch = C.get(key(words[0][:-1]), []) or C.get(key(words[0][:-4]), [])
    for a in ch[:2]:
        if (m := re.fullmatch(r"\S+ ==? (\+?)([^\W\d_]+)", a)) and key(m[2]) != ks[0]: ch = ch + C.get(key(("ge" if m[1] else "") + m[2]), [])[:1]
    bt = [a for a in B.get(ks[0], [])]
    if not any(a[0] for a in bt): bt += [a for k in ks[1:] for a in B.get(k, []) if a[0]][:2]
    bt = sorted(bt, key=lambda a: -a[0])[:4]
    return [("CH", cut(a, int(size * 1.6))) for a in list(dict.fromkeys(ch))[:4]] + [("BT", cut(t + (" // " + "; ".join(more) if more and size > 200 else ""), size) + (f" ({n})" if n else "")) for n, t, more in bt]
def entry(s, l, att, seen, size=140):
    vs = list(dict.fromkeys(head_of(v[0], v[1], s.t) for v in l.vars))
    words = [l.lemma] + [x.split("+")[0] for x in l.names] + [w for n in l.names for w in formers().get(n, [])] + vs
    forms = att.get(l.n, {}); top = sorted(forms, key=lambda x: -forms[x])[: 3 if size < 200 else 6]
    out = f"{l.n} {l.head} | {l.is_()} | {l.facts['gloss']}" + "".join(f" | {k}: {l.facts[k]}" for k in ("governs", "phrases", "register") if l.facts.get(k))
    if vs: out += " | var " + " ".join(vs[:8])
    out += f" | ×{sum(forms.values())}" + "".join(" " + x for x in top)
    for book, a in articles(words, size, l.wc):
        out += f"\n  {book} " + (cut(a, 25) + " ↑" if a in seen and len(a) > 40 else a); seen.add(a)
    return out
def skeleton(l):
    w = bare(re.split("[-=]", l.head.lower())[-1])
    w = re.sub(r"^ge(?=[^aeiouyæ].*[aeiouyæ])", "", w) if "-" not in l.head else w
    w = re.sub(r"(?<=...)(end)?(lice|lic|nes|ung|ing|ere|end|ende|scipe|ian|an|ig|od|ed|en)$", "", w)
    w = re.sub(r"(.)\1", r"\1", w.replace("cg", "g").replace("bb", "f").replace("x", "sc"))
    return re.sub("[aeiouyæ]+", ".", w).rstrip(".") or w
def attest(s):
    from build.counting import priors
    from build.sources import bosworth_toller as bt
    from build.command import current_analyser
    from oefst import Analyser
    import oefst; an = oefst.load()
    words = collections.Counter()
    from build.sources import corpora
    for a in bt.read_articles(bt.read_lines()):
        for p in a.phrases(): words.update(re.findall(r"[^\s,;]+", p.lower()))
    words.update(w.lower() for w in corpora.running_words(ROOT.parent / "shared/sources"))
    by = {l.name(g): l.n for l in s.ls if not l.gone for g in l.genders}
    att = collections.defaultdict(dict); best = {}
    for w, n in words.items():
        if len(w) < 40:
            rs = an.analyse(w, guess=False) or an.analyse(w.capitalize(), guess=False)
            if rs and rs[0].lexeme.name in by: att[by[rs[0].lexeme.name]][w] = n
            best[w] = (n, rs[0].lexeme.name if rs else "", rs[0].members[0].path.weight if rs else 0)
    save("attest.pkl", dict(att)); save("best.pkl", best)
if __name__ == "__main__":
    index = (WORK / "index.txt").read_text().split("\n")
    for w in sys.argv[1:]:
        print("==", w); k = key(w)
        for line in index:
            if line.startswith(k + "\t"): print(line.partition("\t")[2])
        for b, a in articles([w], 400): print(" ", b, a)
def write_index(s):
    rows = [f"{key(l.lemma)}\t{l.n} {l.head} | {l.is_()} | {l.facts['gloss']}" for l in s.ls if not l.gone]
    rows += [f"{key(c.split('+')[0])}\t(closed class) {c.split('+')[0]} {c.split('+')[-1]} | {g}" for c, g in closed().items()]
    (WORK / "index.txt").write_text("\n".join(rows))
