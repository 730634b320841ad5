<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE TEI [
<!ENTITY slong "&#xF127;">
<!ENTITY et "&#x204A;">
]>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
 <teiHeader xml:lang="en"><fileDesc><titleStmt><title>A made-up page</title></titleStmt></fileDesc></teiHeader>
 <text xml:lang="ang"><body><ab>
  <s xml:id="s1"><lb n="1"/><w lemma="old" n='a > b'><hi rend="red">Þ</hi>a</w> <w>co<choice>
     <am>&#x304;</am>
     <ex>m</ex>
   </choice></w> <w>&slong;e</w> <w>cy
   <lb n="2"/>ning</w> <del><w>eft</w></del> <!-- a comment -->
   <w>&et;</w> <w><choice><sic>cwæd</sic><corr>cwæð</corr></choice></w> <pc>·</pc>
   <note><w>gloss</w></note> <quote xml:lang="la"><w>pax</w></quote></s>
  <s><w part="I">god</w><lb n="3"/><w part="F">spell</w> <w>h<subst> <del>i</del> <add>e</add> </subst></w>
   <w><supplied>sæ</supplied>de</w></s>
 </ab></body></text>
</TEI>
