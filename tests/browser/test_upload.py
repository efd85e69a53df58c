"""Lesson 12 as a user meets it: upload a file, answer a question, save the fit."""

import csv

from playwright.sync_api import expect

TITLE, NAME = "<b>Umsätze</b> $x^2$", "=1+1 <i>$a_$</i>"
VALUES = [10.5 + 5 * (month > 6) + month % 2 for month in range(1, 13)]
# As Excel saves it in Germany, but with dates that may be read in two ways.
ROWS = [f"01/{month:02}/2020;{y}".replace(".", ",") for month, y in enumerate(VALUES, 1)]
FILE = "\r\n".join([TITLE, f"Monat;{NAME}", *ROWS[::-1]]).encode("cp1252")


def test_upload_answer_and_save(lab):
    lab.open("12-your-own-data.ipynb")
    lab.run_all()
    explorer = lab.explorers.first
    explorer.scroll_into_view_if_needed()
    status = explorer.get_by_role("status")
    expect(status).to_contain_text("122 values")

    with lab.page.expect_file_chooser() as chooser:
        explorer.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files({"name": "sales.csv", "mimeType": "text/csv", "buffer": FILE})
    expect(status).to_contain_text("the day or the month")
    with lab.new_picture(explorer):
        explorer.get_by_label("answer").select_option(label="01 December 2020")
    expect(status).to_contain_text("12 values")

    expect(explorer).to_contain_text(TITLE)
    expect(explorer.get_by_label("value", exact=True)).to_contain_text("<i>$a_$</i>")
    expect(explorer.locator("b, mjx-container, option *, .widget-html i")).to_have_count(0)

    (taken := lab.server.folder / "sales-fit.csv").write_text("precious")
    explorer.get_by_role("button", name="Save as CSV").click()
    expect(status).to_contain_text("Saved as sales-fit-2.csv")
    assert taken.read_text() == "precious"
    with (lab.server.folder / "sales-fit-2.csv").open(encoding="utf-8-sig", newline="") as stream:
        header, *rows = csv.reader(stream)
    assert header == ["Monat", f"'{NAME}", "fitted", "residuals"]
    assert [row[0] for row in rows] == [f"2020-{month:02}-01" for month in range(1, 13)]
    assert [float(row[1]) for row in rows] == VALUES
    assert lab.problems() == []
