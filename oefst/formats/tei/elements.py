"""These sets say what TEI's elements mean to a reader of the words, and where a <w> may stand."""


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


# What may be the root of a document that has no namespace
ROOTS = _names("TEI TEI.2 tei.2 teiCorpus teiCorpus.2 text body div lg p ab")

# Editorial matter, and what the scribe or the editor has struck out
SKIPPED = _names(
    "teiHeader standOff facsimile note noteGrp fw metamark figDesc desc index "
    "bibl biblStruct biblFull listBibl msDesc wit witDetail witness listWit listApp "
    "listPerson listPlace listOrg listEvent listRelation interp interpGrp span spanGrp fs "
    "certainty precision respons del surplus am"
)
# Only elements go in these, so the space between their children is not the text's.
WRAPPERS = _names("choice subst app rdgGrp")
# In a <choice>, these give way to any other child.
ORIGINALS = _names("sic abbr orig")
# Menota gives a word at several levels, of which the first here is read.
LEVELS = ("norm", "dipl", "facs", "pal")
TOKENS = _names("w pc punct")

# No sentence runs past the edge of one of these.
BLOCKS = _names(
    "s p ab head div div1 div2 div3 div4 div5 div6 div7 lg item label list cell row table text "
    "front body back floatingText sp speaker stage trailer byline dateline opener closer salute "
    "signed postscript argument epigraph docTitle titlePart titlePage docAuthor docDate "
    "docImprint docEdition figure entry u zone surface rubric incipit explicit colophon"
)
DIVISIONS = _names("div div1 div2 div3 text")
LINES = _names("l line")
BREAKS = _names("lb pb cb gb")
SPACES = _names("caesura space")
# Each holds whole words, so two side by side are not one word.
PHRASES = _names(
    "phr cl q quote said cit name persName placeName orgName forename surname roleName addName "
    "genName geogName rs title date time num measure term gloss mentioned soCalled foreign addrLine"
)

# The content models of P5: what a <w> may hold, and what may not hold a <w>
IN_WORD = _names(
    "g seg m c pc hi abbr am choice ex expan subst add corr damage del handShift mod orig redo reg "
    "restore retrace secl sic supplied surplus undo unclear caesura rhyme lb pb cb gb milestone "
    "anchor fw note gap space metamark app lem rdg rdgGrp wit witDetail addSpan delSpan damageSpan"
)
# Each of these has text, but no <w>, in the schema of P5 3.0. Menota adds punct.
WITHOUT_WORDS = WRAPPERS | _names(
    "activity age altIdent am authority binaryObject c catDesc channel charName classCode code "
    "collection constitution constraint creation defaultVal depth derivation desc dim domain egXML "
    "ex f fDescr factuality figDesc formula fsDescr funder g geo glyphName height ident idno "
    "institution interaction interp langKnown language localName locale locus m mapping measureGrp "
    "meeting memberOf metSym msName oRef oVar outputRendition pRef pVar pc postBox postCode "
    "preparedness principal purpose rendition repository resp series span sponsor string tag "
    "tagUsage unicodeName val valDesc value width witness xenoData punct gi att"
)
