"""What the report says of its problems beyond their names and values, which src/c/catalogue has."""

from .errata import Kind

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

ORIGINS = {
    "test06": {
        "CB2": "Charalambous and Conn (1978)",
        "WF": _POLAK_1992,
        "SPIRAL": _POLAK_1992,
        "EVD52": _EL_ATTAR,
        "Rosen-Suzuki": "Rosen and Suzuki (1965)",
        "Polak 6": _POLAK_1991,
        "PBC3": _POPOVIC,
        "Bard": _WATSON,
        "Kowalik-Osborne": _WATSON,
        "Davidon 2": _WATSON,
        "OET5": _ZHOU_TITS,
        "OET6": _ZHOU_TITS,
        "GAMMA": "",
        "EXP": "Hald and Madsen (1981)",
        "PBC1": _POPOVIC,
        "EVD61": _EL_ATTAR,
        "Transformer": "Bandler, Srinivasan and Charalambous (1972)",
        "Filter": "Charalambous (1979)",
        "Wong 1": _ASAADI,
        "Wong 2": _ASAADI,
        "Wong 3": _ASAADI,
        "Polak 2": _POLAK_1991,
        "Polak 3": _POLAK_1991,
        "Watson": _WATSON,
        "Osborne 2": _WATSON,
    },
    "test19": {
        "Rosenbrock": _MAKELA,
        "Crescent": _MAKELA,
        "CB2": _MAKELA,
        "CB3": _MAKELA,
        "DEM": _MAKELA,
        "QL": _MAKELA,
        "LQ": _MAKELA,
        "Mifflin 1": _MAKELA,
        "Mifflin 2": _MAKELA,
        "Wolfe": "Zowe (1985)",
        "Rosen-Suzuki": _MAKELA,
        "Shor": _MAKELA,
        "Colville 1": "Bihain (1984)",
        "HS78": _HOCK,
        "El-Attar": _EL_ATTAR,
        "Maxquad": f"{_LEMARECHAL}; {_MAKELA}",
        "Gill": _KIWIEL,
        "Steiner 2": _KIWIEL,
        "Maxq": _MAKELA,
        "Maxl": _MAKELA,
        "TR48": f"{_LEMARECHAL}; {_MAKELA}",
        "Goffin": _MAKELA,
        "MXHILB": _KIWIEL,
        "L1HILB": _KIWIEL,
        "Shell Dual": "Facchinei and Lucidi (1993)",
    },
    "test22": {
        "MAD1": _MADSEN,
        "MAD2": _MADSEN,
        "MAD4": _MADSEN,
        "MAD5": _MADSEN,
        "PENTAGON": "Powell (1989)",
        "MAD6": _MADSEN,
        "EQUIL": _LEMARECHAL,
        "Wong 2": _ASAADI,
        "Wong 3": _ASAADI,
        "MAD8": _MADSEN,
        "BP filter": "",
        "HS114": _HOCK,
        "Dembo 3": _DEMBO,
        "Dembo 5": _DEMBO,
        "Dembo 7": _DEMBO,
    },
}
"""By name, the paper that the report credits; empty if it credits none."""

ERRATA: dict[str, Kind] = {
    "test06/12": "truncated",
    "test06/13": "not a minimum",
    "test06/16": "truncated",
    "test06/24": "not a minimum",
    "test22/10": "truncated",
    "test22/11": "not a minimum",
    "test22/13": "truncated",
}
"""How a printed value differs from the minimum, where rounding does not explain it."""
