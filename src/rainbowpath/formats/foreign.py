"""Formats that we know and do not read, each with the way to bring its content in."""

import re

from rainbowpath.base.errors import InputError
from rainbowpath.base.terms import word

_AS_CSV = "Save it as CSV."
_UNPACK = "Unpack it first."
_AS_M3U = "Save the playlist as M3U."
_FRAME = word(
    "Load it with pandas.{}, then give the data frame to the library or save it with to_csv.",
    "code",
)
_BINARY = {
    rb"PK\x03\x04": ("a workbook or a ZIP archive", "Give it as text."),
    rb"\xd0\xcf\x11\xe0": ("an Office document", "Give it as text."),
    rb"\x1f\x8b|BZh[1-9]1AY&SY|\xfd7zXZ": ("compressed twice", _UNPACK),
    rb"\x28\xb5\x2f\xfd": ("compressed with Zstandard", _UNPACK),
    rb"7z\xbc\xaf|Rar!\x1a|(?s:.{257})ustar[\0 ][0 ][0\0]": ("a tar, 7z or RAR archive", _UNPACK),
    rb"%PDF-": ("a PDF document", "Copy its table into a spreadsheet."),
    rb"PAR1\x15": ("a Parquet file", _FRAME.format("read_parquet")),
    rb"ARROW1\0|FEA1\0": ("an Arrow or Feather file", _FRAME.format("read_feather")),
    rb"\x89HDF": ("an HDF5 file", _FRAME.format("read_hdf")),
    rb"SQLite format 3\0": ("an SQLite database or a GeoPackage", "Export its table as CSV."),
    rb"\x93NUMPY": ("a NumPy array", word("Save it with scipy.io.mmwrite.", "code")),
    rb"MATLAB \d\.\d MAT": (
        "a MATLAB file",
        word("Load it with SciPy, and save it with mmwrite.", "code"),
    ),
    rb"\x80[\x02-\x05]": (
        "a Python pickle",
        word("Load it in Python and give it to the library.", "code"),
    ),
    rb"RD[AX]\d\n|X\n\0\0\0": ("a file of R", "Save it with write.csv."),
    rb"\0\0\x27\x0a\0\0": ("a shapefile", "Export its attributes as CSV."),
    rb"\0\0\0.\n\tOSMHeader": ("OpenStreetMap data", "Make a GraphML file of it with OSMnx."),
}
_XML = r"\s*(?:<[?!][^>]*>\s*)*+<"
_TEXT = {
    _XML + r"plist\b": (
        "an iTunes XML library or another property list",
        "Export the playlist as text or M3U: File > Library > Export Playlist.",
    ),
    _XML + r"(?:playlist|smil|DJ_PLAYLISTS|NML)\b[^,;\t]*>": ("an XML playlist", _AS_M3U),
    r"\s*(?i:\[playlist\])\s*\n\w+=": ("a PLS playlist", _AS_M3U),
    _XML + r"osm\s": ("OpenStreetMap XML", "Make a GraphML file of it with OSMnx."),
    _XML + r"(?:gpx|kml)\s": ("a GPX or KML file", "Export its places as CSV."),
    _XML + r"Workbook\s": ("an XML spreadsheet of Excel 2003", "Save it as .xlsx."),
    _XML + r"graph\s[^>]*XGMML": ("an XGMML file", "Export the network as GraphML."),
    r'\s*\{\s*"type"\s*:\s*"FeatureCollection"': ("GeoJSON", "Export its attributes as CSV."),
    r"\s*(?i:dl)[\s,]+[nN]\s*=\s*\d": ("a UCINET DL file", "Export the network as Pajek."),
    r"nodedef>": ("a GDF file", "Export the graph as GEXF or GraphML."),
    r"\(tlp ": ("a Tulip file", "Export the graph as GML."),
}
_NO_TABLES = {
    r"\s*<(?:\?xml|(?i:!doctype|html|table)\b|graphml\b|gexf\b)": ("XML or HTML", _AS_CSV),
    r'\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:': ("JSON", _FRAME.format("read_json")),
}


def refuse_binary(data: bytes, name: str) -> None:
    is_text = min(data[:600].translate(None, b"\t\r\n"), default=0) >= ord(" ")
    if is_text and not data.startswith((b"%PDF", b"MATLAB")):
        return  # Plain text needs none of the patterns, which take time to compile.
    for start, (kind, way) in _BINARY.items():
        if re.match(start, data):
            raise _refusal(name, kind, way)


def refuse_text(text: str, name: str, *, as_table: bool) -> None:
    start = text[:2000]
    if start.lstrip()[:1] not in ("<", "[", "{", "(", "d", "D", "n"):
        return  # Most tables need none of the patterns, which take time to compile.
    for pattern, (kind, way) in (_TEXT | _NO_TABLES if as_table else _TEXT).items():
        if re.match(pattern, start):
            raise _refusal(name, kind, way)


def _refusal(name: str, kind: str, way: str) -> InputError:
    return InputError(f"{name} is {kind}, which cannot be read here.", remedy=way)
