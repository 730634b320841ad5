"""Mark as poetic the words to which Clark Hall gives a dagger, and prune variants that are scan errors."""
from lex import *
import fix, dicts
s = fix.state("i", say=True); B, C = dicts.books(); out = []
for l in s.ls:
    if l.gone or l.wc == "Prop" or l.facts.get("register") or l.facts.get("prose") or l.prior < 6.5: continue
    arts = [a for a in C.get(dicts.key(l.lemma), []) if not re.match(r"\S+ ==? ", a)]
    if arts and all(re.match(r"\S+ (\(\S+\) )?[†‡]", a) and " II. " not in a for a in arts): out.append(f"{l.n} {l.head} | poetic")
(fix.HERE / "i001.txt").write_text("\n".join(out) + "\n"); print(len(out), "poetic")
JUNK = "þox gūp-rōf scipȳ-bm scriftsprǣe tō-twǣemednes wicce-cræeft ge-reǣp mæþtel-cwid synder-weorþtmynt baorm coxr fealvor abbodyas æxeȳr flld forþbl".split()
save("pruned.pkl", {(l.n, v[0], v[1]) for l in s.ls for v in l.vars if v[0] in JUNK or plain(v[0]) in JUNK})
