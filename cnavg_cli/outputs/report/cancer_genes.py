"""Well-known cancer genes, which are named first where there is no room for all.

The lists are model-labelled, short, and no clinical reference. They order what is shown, and change
no probability.
"""

from collections.abc import Iterable

_ACTIVATED = """
ABL1 AKT1 AKT2 AKT3 ALK AR BCL2 BCL6 BCR BRAF BRD4 CCND1 CCND2 CCND3 CCNE1 CD274 CDK4 CDK6 CRKL
E2F3 EGFR EML4 ERBB2 ERBB3 ERG ESR1 ETV1 ETV4 ETV5 ETV6 EWSR1 FGF19 FGFR1 FGFR2 FGFR3 FGFR4 FLI1
FLT3 FOXA1 FOXO1 FUS GATA6 GLI1 GLI2 HMGA2 HRAS IGF1R IGF2 JAK2 KIT KLF5 KMT2A KRAS MCL1 MDM2 MDM4
MECOM MET MITF MYB MYC MYCL MYCN NFIB NKX2-1 NRAS NRG1 NTRK1 NTRK2 NTRK3 NUP98 NUTM1 OTX2 PAX3
PDGFRA PDGFRB PIK3CA PML PPM1D RAF1 RARA RET ROS1 RUNX1 SOX2 SS18 TERT TFE3 TMPRSS2 VEGFA YAP1
ZNF217
"""
_LOST = """
APC ARID1A ARID1B ARID2 ATM ATRX AXIN1 B2M BAP1 BRCA1 BRCA2 CDH1 CDK12 CDKN1B CDKN2A CDKN2B CDKN2C
CHD1 CHEK2 CIC CREBBP DAXX EP300 FAT1 FBXW7 IKZF1 KDM6A KEAP1 KMT2C KMT2D MAP2K4 MAP3K1 MEN1 MLH1
MSH2 MSH6 MTAP NF1 NF2 NOTCH1 PALB2 PAX5 PBRM1 PIK3R1 PMS2 PTCH1 PTEN RAD51B RB1 RNF43 SETD2 SMAD2
SMAD4 SMARCA4 SMARCB1 STAG2 STK11 SUFU TET2 TGFBR2 TP53 TSC1 TSC2 VHL WT1 ZNRF3
"""
ACTIVATED, LOST = frozenset(_ACTIVATED.split()), frozenset(_LOST.split())
EITHER = ACTIVATED | LOST


def known(name: str, among: frozenset[str] = EITHER) -> bool:
    """In any case of letters, which admits the mouse's."""
    return name.upper() in among


def known_first(names: Iterable[str], among: frozenset[str] = EITHER) -> list[str]:
    return sorted(dict.fromkeys(names), key=lambda name: not known(name, among))
