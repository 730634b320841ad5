"""Sheets of the words that should be alike: doublets, and compounds against their members."""
from lex import *
import fix, dicts, sheets, sys
parts = lambda l: re.split("[-=]", l.head)
def loose(w):
    w = dicts.key(w).replace("æ", "e").replace("ea", "e").replace("eo", "e").replace("x", "sc")
    w = re.sub("(?<=..)[aeiou](?=[lrn]$)", "", w); w = re.sub("ing$", "ung", w); w = re.sub("(?<=...)[ue]$", "", w)
    return re.sub("h$", "g", w)
def words(g): return set(re.findall(r"[a-z]{3,}", g.lower())) - {"the", "and", "one", "with", "for", "out", "from", "name"}
def find(s):
    live = [l for l in s.ls if not l.gone and l.wc != "Prop"]
    by = collections.defaultdict(list)
    for l in live: by[loose(l.lemma), l.wc].append(l)
    doublets = []
    for v in by.values():
        own = [a for a in v if any(a is not b and (a.lemma == b.lemma and set(a.genders) & set(b.genders) or {x[:5] for x in words(a.facts["gloss"])} & {x[:5] for x in words(b.facts["gloss"])}) for b in v)]
        if own: doublets.append(own)
    simple = collections.defaultdict(list); near = collections.defaultdict(list)
    for l in live:
        if len(parts(l)) == 1: simple[l.lemma, l.wc].append(l); near[loose(l.lemma), l.wc].append(l)
    odd = collections.defaultdict(list)
    for l in live:
        p = parts(l)
        if len(p) == 1 or l.wc == "Adv" or p[-1] in "līc full lēas sum nes scipe dōm hād bǣre fæst weard wende cund feald rǣden lāc".split(): continue
        if (b := simple.get((p[-1], l.wc))):
            if not any({x[:2] for x in l.pars} <= {x[:2] for x in o.pars} and (l.pars[0][0] == o.pars[0][0] or p[0] == "ge") for o in b) and not (p[-2] == "ge" and l.wc == "N"): odd[loose(p[-1]), l.wc].append(l)
        elif near.get((loose(p[-1]), l.wc)): odd[loose(p[-1]), l.wc].append(l)
    firsts = collections.defaultdict(lambda: collections.defaultdict(list))
    for l in live:
        for p in parts(l)[:-1]: firsts[loose(p)][p].append(l)
    return doublets, odd, near, firsts, live
if __name__ == "__main__":
    s = sheets.prepare("d") if sys.argv[1:] else fix.state("d")
    doublets, odd, near, firsts, live = find(s)
    print(len(live), "doublets", len(doublets), sum(map(len, doublets)), "odd", len(odd), sum(map(len, odd.values())), "firsts", sum(len(v) > 1 for v in firsts.values()))
