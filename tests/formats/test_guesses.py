"""Which table and which column is which, where no heading is a word that we know."""

import pytest

from rainbowpath.formats.tables import TableOptions, table_in
from rainbowpath.tables import roles, sorting

CROPS = "nro,kasvi,tauko,kate\n1,ohra,2,500\n2,kaura,3,400\n3,herne,4,350\n"
FIELDS = "lohko,pisteet,ala,a,b\nRanta,40,2.5,ohra,kaura\nMäki,55,4,herne,ohra\n"
EFFECTS = "edellinen,ohra,kaura,herne\nohra,0,1,2\nkaura,1,0,2\nherne,3,3,0\n"
MARGINS = "lohko,ohra,kaura,herne\nRanta,5,4,3\nMäki,6,5,4\n"
PAIRS = "mistä,mihin,aika\na,b,1\nb,c,2\nc,a,4\n"


def read(text):
    return table_in(text.encode(), "t.csv", TableOptions(), ())


@pytest.mark.parametrize(
    ("role", "text", "key"),
    [
        ("margin", CROPS, "kate"),
        ("margin", 'a;b;c\nx;3;"1.250,50 €"\ny;2;"980,00 €"\n', "c"),
        ("margin", "crop,break_years,max_share\npea,4,25\n", None),
        ("breaks", CROPS, "tauko"),
        ("breaks", "crop,years,margin\npea,2,5\nley,3,4\n", None),
        ("area", FIELDS, "ala"),
        ("area", "a,b,c\nx,1.5,4 acres\ny,2.5,7 acres\n", "c"),
        ("length", "a,vuosi,kesto\nx,1999,215\ny,2004,187\n", "kesto"),
        ("length", "a,bpm,vuosi\nx,120,1999\ny,96,2004\n", None),
        ("stay", "a,opens,b\nx,9:00,0:45\ny,10:00,1:30\n", "b"),
        ("stay", "a,value,opens,price\nx,4,9:00,15\ny,5,10:00,20\n", None),
        ("travel", "from,to,km,toll\na,b,1,2\nb,c,2,4\nc,a,4,8\n", "km"),
        ("weight", "from,to,aika\na,b,5 min\n", "aika"),
        ("weight", "from,to,line\na,b,7\nb,c,7\nc,a,12\n", None),
    ],
)
def test_a_column_by_its_content(role, text, key):
    assert roles.column_for(role, read(text)) == key


@pytest.mark.parametrize("step", [1, -1])
def test_the_tables_of_a_farm_in_any_order(step):
    texts = {"file": CROPS, "fields": FIELDS, "transitions": EFFECTS, "values": MARGINS}
    tables = {name: read(text) for name, text in list(texts.items())[::step]}
    assert sorting.farm_tables(tables, {}) == {name: name for name in texts}


def test_a_table_without_a_sign_of_fields_is_not_taken_for_them():
    tables = {"crops": read(CROPS), "prices": read("tuote,hinta\ndiesel,1.5\nkalkki,40\n")}
    assert "fields" not in sorting.farm_tables(tables, {"file": "crops"})


def test_edges_and_nodes():
    tables = {"one": read("nimi,laji\na,x\nb,y\nc,x\n"), "other": read(PAIRS)}
    assert sorting.graph_tables(tables, {}) == {"file": "other", "nodes": "one"}
