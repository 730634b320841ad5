"""Sheets of related words, and of missing ones."""
from lex import *
import fix, dicts, sheets, alike, sys
s = sheets.prepare("d"); att = load("attest.pkl")
s = fix.state("e"); save("state-e.pkl", s); dicts.write_index(s)
doublets, odd, near, firsts, live = alike.find(s)
groups = [("doublets?", v) for v in doublets] + [("last member", near[k] + v) for k, v in odd.items()]
groups.sort(key=lambda g: dicts.key(alike.parts(g[1][-1])[-1]))
def out(first, items, n):
    per = -(-len(items) // n)
    for i in range(n): (WORK / f"sheets/e{first + i:03}.txt").write_text("\n".join(items[i * per:(i + 1) * per]) + "\n")
print(len(doublets), len(odd), sum(len(g[1]) for g in groups))
out(1, [f"## {t}\n" + "\n".join(dicts.entry(s, l, att, seen, 110) for l in v) for t, v in groups for seen in [set()]], 8)
B, C = dicts.books()
from oefst import Analyser
import oefst; an = oefst.load()
have = {alike.loose(w) for l in s.ls for w in [l.lemma, *(x.split("+")[0] for x in l.names), *(head_of(v[0], v[1], s.t) for v in l.vars)]} | {alike.loose(c.split("+")[0]) for c in closed()}
def now(w):
    rs = an.analyse(w, guess=False) or an.analyse(w.capitalize(), guess=False)
    return rs[0] if rs else None
arts = {}
for k, v in C.items():
    for a in v:
        arts.setdefault(a, []).append(k)
items = []
for a, ks in arts.items():
    if any(alike.loose(k) in have for k in ks) or "=" in a[:40] or not re.match(r"\S+ (\(\S+\) )?(I\. )?([mfn]{1,3}p?\.|[a-z]{3,} |[a-z]{3,},|adv\.)", a) or re.search(r"^\S+ (pret|pres|pp|v\.|gs|ds|pl|nap|see|sup|comp)", a): continue
    w = re.sub(r"[-()±*,]|\^\d", "", a.split()[0]).replace("+", "ge"); r = now(w)
    items.append(dicts.cut(a, 170) + (f" [now read as: {r.lexeme.name}]" if r else ""))
print(len(items), "articles"); out(11, items, 2)
items = []
for w, (n, name, weight) in sorted(load("best.pkl").items(), key=lambda x: dicts.key(x[0])):
    if len(w) > 3 and w.isalpha() and (not name and n >= 3): items.append(f"{w} ×{n}")
print(len(items), "forms"); out(13, items, 2)
