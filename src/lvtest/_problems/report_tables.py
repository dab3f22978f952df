"""Tables 2.1, 3.1 and 4.1 of Luksan and Vlcek (2000).

They were transcribed by a language model, and the optimal values checked against the proved minima by `lvtest verify`.
"""

from typing import NamedTuple

from .errata import Erratum


class ReportRow(NamedTuple):
    """What the report says of one problem, and what we know beside it."""

    name: str
    printed: str
    """The optimum value, with exactly its printed digits."""
    origin: str
    """The paper that the report credits; empty if it credits none."""
    convex: bool
    """Whether F, as computed, is convex on all of R^n; constraints play no part."""
    erratum: Erratum | None = None


TITLES = {
    "test06": "Table 2.1: unconstrained minimax (TEST06)",
    "test19": "Table 3.1: general nonsmooth (TEST19)",
    "test22": "Table 4.1: linearly constrained minimax (TEST22)",
}

_ASAADI = "Asaadi (1973)"
_DEMBO = "Dembo (1976)"
_EL_ATTAR = "El-Attar, Vidyasagar and Dutta (1979)"
_HOCK = "Hock and Schittkowski (1981)"
_KIWIEL = "Kiwiel (1989)"
_LEMARECHAL = "Lemarechal and Mifflin (1978)"
_MADSEN = "Madsen and Schjaer-Jacobsen (1978)"
_MAKELA = "Makela and Neittaanmaki (1992)"
_POLAK_1991 = "Polak, Mayne and Higgins (1991)"
_POLAK_1992 = "Polak, Higgins and Mayne (1992)"
_POPOVIC = "Popovic, Bandler and Charalambous (1974)"
_WATSON = "Watson (1979)"
_ZHOU_TITS = "Zhou and Tits (1996)"

# In NEXT order. Mifflin 2 (a maximum of two convex quadratics) and Steiner 2 (a sum of norms) are
# convex, though often listed as not.
TABLES: dict[str, tuple[ReportRow, ...]] = {
    "test06": (
        ReportRow("CB2", "1.9522245", "Charalambous and Conn (1978)", True),
        ReportRow("WF", "0", _POLAK_1992, False),
        ReportRow("SPIRAL", "0", _POLAK_1992, False),
        ReportRow("EVD52", "3.5997193", _EL_ATTAR, False),
        ReportRow("Rosen-Suzuki", "-44", "Rosen and Suzuki (1965)", True),
        ReportRow("Polak 6", "-44", _POLAK_1991, False),
        ReportRow("PBC3", "0.42021427e-2", _POPOVIC, False),
        ReportRow("Bard", "0.50816327e-1", _WATSON, False),
        ReportRow("Kowalik-Osborne", "0.80843684e-2", _WATSON, False),
        ReportRow("Davidon 2", "115.70644", _WATSON, True),
        ReportRow("OET5", "0.26359735e-2", _ZHOU_TITS, False),
        ReportRow("OET6", "0.20160753e-2", _ZHOU_TITS, False, Erratum("truncated", "0.20160753e-2")),
        ReportRow("GAMMA", "0.12041887e-6", "", False, Erratum("not a minimum", "0.12041887e-6")),
        ReportRow("EXP", "0.12237125e-3", "Hald and Madsen (1981)", False),
        ReportRow("PBC1", "0.22340496e-1", _POPOVIC, False),
        ReportRow("EVD61", "0.34904926e-1", _EL_ATTAR, False, Erratum("truncated", "0.34904926e-1")),
        ReportRow("Transformer", "0.19729063", "Bandler, Srinivasan and Charalambous (1972)", False),
        ReportRow("Filter", "0.61852848e-2", "Charalambous (1979)", False),
        ReportRow("Wong 1", "680.63006", _ASAADI, False),
        ReportRow("Wong 2", "24.306209", _ASAADI, True),
        ReportRow("Wong 3", "133.72828", _ASAADI, True),
        ReportRow("Polak 2", "54.598150", _POLAK_1991, True),
        ReportRow("Polak 3", "261.08258", _POLAK_1991, True),
        ReportRow("Watson", "0.14743027e-7", _WATSON, False, Erratum("not a minimum", "0.14743027e-7")),
        ReportRow("Osborne 2", "0.48027401e-1", _WATSON, False),
    ),
    "test19": (
        ReportRow("Rosenbrock", "0", _MAKELA, False),
        ReportRow("Crescent", "0", _MAKELA, False),
        ReportRow("CB2", "1.9522245", _MAKELA, True),
        ReportRow("CB3", "2", _MAKELA, True),
        ReportRow("DEM", "-3", _MAKELA, True),
        ReportRow("QL", "7.20", _MAKELA, True),
        ReportRow("LQ", "-1.4142136", _MAKELA, True),
        ReportRow("Mifflin 1", "-1", _MAKELA, True),
        ReportRow("Mifflin 2", "-1", _MAKELA, True),
        ReportRow("Wolfe", "-8", "Zowe (1985)", True),
        ReportRow("Rosen-Suzuki", "-44", _MAKELA, True),
        ReportRow("Shor", "22.600162", _MAKELA, True),
        ReportRow("Colville 1", "-32.348679", "Bihain (1984)", False),
        ReportRow("HS78", "-2.9197004", _HOCK, False),
        ReportRow("El-Attar", "0.5598131", _EL_ATTAR, False),
        ReportRow("Maxquad", "-0.8414083", f"{_LEMARECHAL}; {_MAKELA}", True),
        ReportRow("Gill", "9.7857721", _KIWIEL, False),
        ReportRow("Steiner 2", "16.703838", _KIWIEL, True),
        ReportRow("Maxq", "0", _MAKELA, True),
        ReportRow("Maxl", "0", _MAKELA, True),
        ReportRow("TR48", "-638565.0", f"{_LEMARECHAL}; {_MAKELA}", True),
        ReportRow("Goffin", "0", _MAKELA, True),
        ReportRow("MXHILB", "0", _KIWIEL, True),
        ReportRow("L1HILB", "0", _KIWIEL, True),
        ReportRow("Shell Dual", "32.348679", "Facchinei and Lucidi (1993)", False),
    ),
    "test22": (
        ReportRow("MAD1", "-0.38965952", _MADSEN, False),
        ReportRow("MAD2", "-0.33035714", _MADSEN, False),
        ReportRow("MAD4", "-0.44891079", _MADSEN, False),
        ReportRow("MAD5", "-0.42928061", _MADSEN, False),
        ReportRow("PENTAGON", "-1.85961870", "Powell (1989)", False),
        ReportRow("MAD6", "0.10183089", _MADSEN, False),
        ReportRow("EQUIL", "0", _LEMARECHAL, False),
        ReportRow("Wong 2", "24.306209", _ASAADI, True),
        ReportRow("Wong 3", "133.72828", _ASAADI, True),
        ReportRow("MAD8", "0.50694799", _MADSEN, False, Erratum("truncated", "0.50694799")),
        ReportRow("BP filter", "0.27607734e-3", "", False, Erratum("not a minimum", "0.27607734e-3")),
        ReportRow("HS114", "-1768.8070", _HOCK, False),
        ReportRow("Dembo 3", "1227.2260", _DEMBO, False, Erratum("truncated", "1227.2260")),
        ReportRow("Dembo 5", "7049.2480", _DEMBO, False),
        ReportRow("Dembo 7", "174.78699", _DEMBO, False),
    ),
}
