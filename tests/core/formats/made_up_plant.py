"""A made-up plant, as SAPHIRE and CAFTA would export it."""

from hra_core.formats.model_files import read_model_files


def event(name, value, kind="1", initiator=""):
    """Prob is stale, as it often is."""
    return f"{name}, {kind}, , , 0, 1.000E+000, 0, 0, 0, {initiator}, , 0, {value}, , RANDOM, CD, P"


MARD = {
    "P.FTL": """P, COOLING =
POWER    TRAN
* COOLING,No cooling
COOLING  OR   PUMPS POWER
COOLING  CONT VALVE
PUMPS    AND  TRAIN-A TRAIN-B
TRAIN-A  OR   A-OUT A-FAILS
TRAIN-B  OR   B-OUT B-FAILS
^EOS
P, POWER =
POWER    AND  GRID /SPARE
""",
    "P.BEI": "\n".join(
        [
            "P =",
            *map(event, ("A-OUT", "B-OUT", "A-FAILS", "B-FAILS"), (0.1, 0.2, 0.01, 0.02)),
            event("VALVE", "1.000E-003"),
            event("GRID", "5.000E-002"),
            event("SPARE", 0, "F"),
            event("POWER", 1),
            event("IE-TRIP", 2, "N", "I"),
        ]
    ),
    "P.ETA": "P =\nTRIP, IE-TRIP, , P",
    "P.SQL": "P, TRIP, 2=\n/POWER COOLING .\n^EOS\nP, TRIP, 3=\nPOWER .",
    "P.FAS": "P =\n| Never both\nif A-OUT * B-OUT then\n DeleteRoot;\nendif",
}
PUMPS = 0.1 * 0.02 + 0.2 * 0.01 + 0.7 * 0.01 * 0.02
PUMPS_WITHOUT_RULES = (1 - 0.9 * 0.99) * (1 - 0.8 * 0.98)

FTP = {
    "p.ftp": """**CHAR32
**DBNAME: C:\\secret\\plant.rr
TOP * IE LIMIT-SW -SUCCESS
LIMIT-SW 2 A B
         C
SUCCESS + D
OTHER + A BARE
ENDTREE
PROCESS TOP OTHER
IMPORT
         2.700000E+01 IE I
         1.000000E-01 A
         2.000000E-01 B
         3.000000E-01 C
         5.000000E-01 D
        -1.000000E+00 BARE
LIMIT    1.000000E-05
*XEQ
"""
}


def cooling(pumps):
    return 1 - (1 - pumps) * 0.95 * 0.999


def as_bytes(files):
    return {name: text.replace("\n", "\r\n").encode() for name, text in files.items()}


def read(files, **options):
    return read_model_files(as_bytes(files), **options)
