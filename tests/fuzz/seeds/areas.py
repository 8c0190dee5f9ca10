"""Seeds for a survey's area."""

import io
import zipfile

GEOJSON = b"""{"type":"FeatureCollection","features":[{"type":"Feature","geometry":{"type":"MultiPolygon",
"coordinates":[[[[10,63],[10.1,63],[10.1,63.1],[10,63]],[[10.06,63.01],[10.08,63.01],[10.08,63.03]]]]}}]}"""
PROJECTED = b"""{"type":"Polygon","crs":{"properties":{"name":"EPSG:32632"}},
"coordinates":[[[568000,7036000],[568100,7036000],[568100,7036100]]]}"""
KML = b"""<kml><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>10,63,0 10.1,63,0 10.1,63.1,0
</coordinates></LinearRing></outerBoundaryIs><innerBoundaryIs><LinearRing><coordinates>10.06,63.01 10.08,63.01
10.08,63.03</coordinates></LinearRing></innerBoundaryIs></Polygon></Placemark></kml>"""


def seeds(scratch):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("doc.kml", KML)
    return {"area": [GEOJSON, PROJECTED, KML, packed.getvalue()]}
