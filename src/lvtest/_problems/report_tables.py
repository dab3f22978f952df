"""Tables 2.1, 3.1 and 4.1 of Luksan and Vlcek (2000).

They were transcribed by a language model, and the optimal values checked against the proved minima by `lvtest verify`.
"""

from typing import NamedTuple

from .errata import Erratum


class Row(NamedTuple):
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
TABLES: dict[str, tuple[Row, ...]] = {
    "test06": (
        Row("CB2", "1.9522245", "Charalambous and Conn (1978)", True),
        Row("WF", "0", _POLAK_1992, False),
        Row("SPIRAL", "0", _POLAK_1992, False),
        Row("EVD52", "3.5997193", _EL_ATTAR, False),
        Row("Rosen-Suzuki", "-44", "Rosen and Suzuki (1965)", True),
        Row("Polak 6", "-44", _POLAK_1991, False),
        Row("PBC3", "0.42021427e-2", _POPOVIC, False),
        Row("Bard", "0.50816327e-1", _WATSON, False),
        Row("Kowalik-Osborne", "0.80843684e-2", _WATSON, False),
        Row("Davidon 2", "115.70644", _WATSON, True),
        Row("OET5", "0.26359735e-2", _ZHOU_TITS, False),
        Row("OET6", "0.20160753e-2", _ZHOU_TITS, False, Erratum("truncated", "0.20160753e-2")),
        Row("GAMMA", "0.12041887e-6", "", False, Erratum("not a minimum", "0.12041887e-6")),
        Row("EXP", "0.12237125e-3", "Hald and Madsen (1981)", False),
        Row("PBC1", "0.22340496e-1", _POPOVIC, False),
        Row("EVD61", "0.34904926e-1", _EL_ATTAR, False, Erratum("truncated", "0.34904926e-1")),
        Row("Transformer", "0.19729063", "Bandler, Srinivasan and Charalambous (1972)", False),
        Row("Filter", "0.61852848e-2", "Charalambous (1979)", False),
        Row("Wong 1", "680.63006", _ASAADI, False),
        Row("Wong 2", "24.306209", _ASAADI, True),
        Row("Wong 3", "133.72828", _ASAADI, True),
        Row("Polak 2", "54.598150", _POLAK_1991, True),
        Row("Polak 3", "261.08258", _POLAK_1991, True),
        Row("Watson", "0.14743027e-7", _WATSON, False, Erratum("not a minimum", "0.14743027e-7")),
        Row("Osborne 2", "0.48027401e-1", _WATSON, False),
    ),
    "test19": (
        Row("Rosenbrock", "0", _MAKELA, False),
        Row("Crescent", "0", _MAKELA, False),
        Row("CB2", "1.9522245", _MAKELA, True),
        Row("CB3", "2", _MAKELA, True),
        Row("DEM", "-3", _MAKELA, True),
        Row("QL", "7.20", _MAKELA, True),
        Row("LQ", "-1.4142136", _MAKELA, True),
        Row("Mifflin 1", "-1", _MAKELA, True),
        Row("Mifflin 2", "-1", _MAKELA, True),
        Row("Wolfe", "-8", "Zowe (1985)", True),
        Row("Rosen-Suzuki", "-44", _MAKELA, True),
        Row("Shor", "22.600162", _MAKELA, True),
        Row("Colville 1", "-32.348679", "Bihain (1984)", False),
        Row("HS78", "-2.9197004", _HOCK, False),
        Row("El-Attar", "0.5598131", _EL_ATTAR, False),
        Row("Maxquad", "-0.8414083", f"{_LEMARECHAL}; {_MAKELA}", True),
        Row("Gill", "9.7857721", _KIWIEL, False),
        Row("Steiner 2", "16.703838", _KIWIEL, True),
        Row("Maxq", "0", _MAKELA, True),
        Row("Maxl", "0", _MAKELA, True),
        Row("TR48", "-638565.0", f"{_LEMARECHAL}; {_MAKELA}", True),
        Row("Goffin", "0", _MAKELA, True),
        Row("MXHILB", "0", _KIWIEL, True),
        Row("L1HILB", "0", _KIWIEL, True),
        Row("Shell Dual", "32.348679", "Facchinei and Lucidi (1993)", False),
    ),
    "test22": (
        Row("MAD1", "-0.38965952", _MADSEN, False),
        Row("MAD2", "-0.33035714", _MADSEN, False),
        Row("MAD4", "-0.44891079", _MADSEN, False),
        Row("MAD5", "-0.42928061", _MADSEN, False),
        Row("PENTAGON", "-1.85961870", "Powell (1989)", False),
        Row("MAD6", "0.10183089", _MADSEN, False),
        Row("EQUIL", "0", _LEMARECHAL, False),
        Row("Wong 2", "24.306209", _ASAADI, True),
        Row("Wong 3", "133.72828", _ASAADI, True),
        Row("MAD8", "0.50694799", _MADSEN, False, Erratum("truncated", "0.50694799")),
        Row("BP filter", "0.27607734e-3", "", False, Erratum("not a minimum", "0.27607734e-3")),
        Row("HS114", "-1768.8070", _HOCK, False),
        Row("Dembo 3", "1227.2260", _DEMBO, False, Erratum("truncated", "1227.2260")),
        Row("Dembo 5", "7049.2480", _DEMBO, False),
        Row("Dembo 7", "174.78699", _DEMBO, False),
    ),
}
