"""Respell first members as their simple words are, and merge the words that are then identical."""
from lex import *
import fix
FIRST = dict(x.split(">") for x in """adel>ādl andgyt>andgit cwild>cwield borh>borg dolh>dolg sorh>sorg līg>līeg feþor>feþer fōdder>fōdor ful>full hel>hell heal>heall
scild>scield sceam>scam sceanc>scanc sceand>scand heonan>heonon þanan>þanon imb>ymb wam>wamm fen>fenn flet>flett web>webb neb>nebb hrægel>hrægl hūsl>hūsel leorning>leornung
offring>offrung līget>līeget māþþum>māþum wāh>wāg fōster>fōstor dwild>dwield wafung>wāfung æced>eced āweg>onweg aweg>onweg collon>collen galdor>gealdor bed>bedd wed>wedd floc>flocc tol>toll
wen>wenn gim>gimm myltestre>miltestre oster>ostor cōcer>cōcor gador>gader cīpe>cīepe cȳs>cīes æfes>efes eaxel>eaxl næs>næss wræt>wrætt þel>þell þyrel>þȳrel prafost>prāfost orlæg>orleg
spur>spor sceat>sceatt hīere>hȳre bil>bill cin>cinn den>denn gewin>gewinn circul>circol stoc>stocc cwilde>cwielde""".split())
s = fix.state("g"); out = []
for l in s.ls:
    if l.gone or l.wc == "Prop": continue
    p = re.split("([-=])", l.head); q = [FIRST.get(x, x) for x in p[:-1]] + p[-1:]
    h = re.sub("fulnes$", "fullnes", "".join(q)); h = re.sub("(?<=....)lēast$", "līest", h) if l.wc == "N" and "f" in l.genders else h
    if l.pars[0][1] == "N_MǢRÞ" and h.endswith("þu"): h = h[:-1] if False else h
    if h != l.head: out.append(f"{l.n} {l.head} | head: {h}")
(fix.HERE / "g001.txt").write_text("\n".join(out) + "\n"); print(len(out))
s = fix.state("h", say=True); by = collections.defaultdict(list)
for l in s.ls:
    if not l.gone: by[l.lemma, l.wc].append(l)
for v in by.values():
    v = [a for a in v if any(a is not b and set(a.genders) & set(b.genders) for b in v)]
    if v: print(v[0].head, " || ".join(f"{l.n} {l.is_()[2:]} {l.facts['gloss'][:45]}" for l in v))
print(collections.Counter((l.pars[0][1], l.head[-2:]) for l in s.ls if not l.gone and l.pars[0][1] in ("N_MǢRÞ", "N_STRENGU")))
