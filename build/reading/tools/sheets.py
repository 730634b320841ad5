"""Sheets for a pass."""
from lex import *
import fix, dicts, sys
def prepare(letter):
    s = fix.state(letter, say=True); save(f"state-{letter}.pkl", s); dicts.write_index(s)
    for n, c in (("handin", "fix.py"), ("look", "dicts.py")):
        p = WORK / n; p.write_text(f'#!/bin/sh\ncd {fix.HERE}/tools && exec {ROOT}/.venv/bin/python {c} "$@"\n'); p.chmod(0o755)
    return s
def deal(letter, s, groups, per, size=140, first=1):
    att = load("attest.pkl"); sheets = [[]]
    for g in groups:
        if len(sheets[-1]) + len(g) > per * 1.15 and len(sheets[-1]) > per * .7 or len(sheets[-1]) >= per: sheets.append([])
        for l in g:
            if len(sheets[-1]) >= per * 1.2: sheets.append([])
            sheets[-1].append(l)
    for i, ls in enumerate(sheets, first):
        seen = set(); (WORK / f"sheets/{letter}{i:03}.txt").write_text("\n".join(dicts.entry(s, l, att, seen, size) for l in ls) + "\n")
    print(len(sheets), "sheets", sum(map(len, sheets)))
if __name__ == "__main__":
    s = prepare("c"); unread = load("unread.pkl"); g = collections.defaultdict(list)
    todo = [l for l in s.ls if l.n in unread and not l.gone]
    for l in todo:
        if l.wc != "Prop": g[dicts.skeleton(l)].append(l)
    last = lambda l: re.split("[-=]", l.head)[-1]
    groups = []
    for v in sorted(g.values(), key=lambda v: min(l.prior for l in v)):
        groups.append(sorted(v, key=lambda l: (dicts.key(last(l)), l.wc, last(l) != l.head, dicts.key(l.lemma))))
    groups += [[l] for l in sorted(todo, key=lambda l: dicts.key(l.lemma)) if l.wc == "Prop" and l.facts.get("basis") != "elements"]
    deal("c", s, groups, 205)
