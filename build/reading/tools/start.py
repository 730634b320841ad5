"""Take the stem files as the base, apply the first pass's last files, and make sheets of the rest."""
from lex import *
import fix, dicts, lex
save("base.pkl", read()); save("former.pkl", (ROOT / "lexc/ang/former-lemmas.tsv").read_text())
save("released.pkl", {m for f in Path("/tmp/old/lexc/ang/stems").glob("*") for m in re.findall(r'^([^:! ]+):.*gloss', f.read_text(), re.M)})
dicts.build(); s = fix.State(); dicts.attest(s)
late = {f"a{n:03}" for n in [37, 38, 39, 41, *range(46, 58)]}
lines = {p.stem: [x for x in p.read_text().split("\n") if x.strip() and x[0] != "#"] for p in sorted(fix.HERE.glob("a*.txt"))}
heads = {x.split()[0]: x.split()[1] for v in lines.values() for x in v if x[0].isdigit()}
out, again, members = [], set(), collections.defaultdict(set)
last = lambda h: re.split("[-=]", h)[-1]
for name, v in lines.items():
    for x in v:
        if not x[0].isdigit():
            if name in late: out.append(x)
            continue
        head = x.split()[1]; members[last(head)].add(int(x.split()[0])); found = s.index.get(plain(head), [])
        if name not in late:
            if x.rstrip().endswith("| rare") and len(found) == 1: out.append(f"{found[0].n} {head} | rare")
            continue
        m = re.search(r"(into|form): (\d+)", x)
        if len(found) != 1 or (m and (m[2] not in heads or len(s.index.get(plain(heads[m[2]]), [])) != 1)): again |= {l.n for l in found}; continue
        if m: x = x.replace(m[0], f"{m[1]}: {s.index[plain(heads[m[2]])][0].n}")
        out.append(f"{found[0].n} " + x.split(" ", 1)[1])
(fix.HERE / "b001.txt").write_text("\n".join(out) + "\n")
errors = s.apply(fix.HERE / "b001.txt"); print(len(out), len(again), len(errors), errors[:8])
for e in errors:
    if (n := e.split()[1]).isdigit(): again.add(int(n))
(fix.HERE / "b001.txt").write_text("\n".join(x for i, x in enumerate(out, 1) if not any(e.startswith(f"b001.txt:{i}:") for e in errors)) + "\n")
edge = {last(x.split()[1]) for n, part in [("a024", slice(-8, None)), ("a041", slice(-8, None)), ("a057", slice(-8, None)), ("a037", slice(8)), ("a046", slice(8))] for x in lines[n][part]}
base = {l.n: l for l in load("base.pkl")}
unread = {l.n for l in s.ls if not l.gone and l.n in base and (l.n in again or l.wc == "Prop" or last(base[l.n].head) not in members or last(base[l.n].head) in edge)}
save("unread.pkl", unread); print(len(unread), "unread")
